package dev.patchwork.results;

/** How much of a growing file is committed, and the CRC-32C of those bytes. */
public record FileMark(long length, int checksum) {
  public static final FileMark EMPTY = new FileMark(0, 0);
}
