package dev.patchwork.dynamics.lottery;

/** A founding type and its net mutational steps in each trait, as four 16-bit fields of a long. */
final class Variant {
  /** The most steps in either direction, and the most founding types. */
  static final int LIMIT = Short.MAX_VALUE;

  private static final int TYPE_SHIFT = 48;
  private static final int ORIGIN = 0x8000;
  private static final long UNCHANGED = 0x8000_8000_8000L;

  private Variant() {}

  static long founder(int type) {
    return (long) type << TYPE_SHIFT | UNCHANGED;
  }

  static int type(long variant) {
    return (int) (variant >>> TYPE_SHIFT);
  }

  static int steps(long variant, Trait trait) {
    return ((int) (variant >>> trait.shift()) & 0xFFFF) - ORIGIN;
  }

  /** One step up (+1) or down (−1). */
  static long step(long variant, Trait trait, int direction) {
    return variant + ((long) direction << trait.shift());
  }
}
