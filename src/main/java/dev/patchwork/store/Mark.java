package dev.patchwork.store;

/** How much of a growing file is committed, and the CRC-32C of those bytes. */
public record Mark(long length, int checksum) {
  public static final Mark EMPTY = new Mark(0, 0);
}
