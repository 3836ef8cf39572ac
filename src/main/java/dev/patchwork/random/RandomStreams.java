package dev.patchwork.random;

import java.nio.ByteBuffer;

/**
 * One random stream for each patch: xoroshiro128++ (Blackman and Vigna 2021), two longs a patch.
 * Streams are derived by hashing, so no two seeds, replicates or patches share one.
 */
public final class RandomStreams {
  private RandomStreams() {}

  /** Hashes a further coordinate, such as a replicate's number, into a key. */
  public static long derive(long key, long coordinate) {
    return mix(mix(key + 0x9E3779B97F4A7C15L) ^ (coordinate * 0xD1B54A32D192ED03L + 1));
  }

  /** Starts stream {@code index} of {@code state} as that of a patch in a replicate. */
  public static void seed(long[] state, int index, long key, int patch) {
    state[2 * index] = derive(key, 2L * patch);
    state[2 * index + 1] = derive(key, 2L * patch + 1) | 1;
  }

  public static long next(long[] state, int index) {
    long a = state[2 * index];
    long b = state[2 * index + 1];
    long mixed = a ^ b;
    state[2 * index] = Long.rotateLeft(a, 49) ^ mixed ^ (mixed << 21);
    state[2 * index + 1] = Long.rotateLeft(mixed, 28);
    return Long.rotateLeft(a + b, 17) + a;
  }

  /** Takes back the latest {@link #next}. */
  public static void undo(long[] state, int index) {
    long mixed = Long.rotateRight(state[2 * index + 1], 28);
    long a = Long.rotateRight(state[2 * index] ^ mixed ^ (mixed << 21), 49);
    state[2 * index] = a;
    state[2 * index + 1] = a ^ mixed;
  }

  /** What {@link #next} will give. */
  public static long peek(long[] state, int index) {
    return Long.rotateLeft(state[2 * index] + state[2 * index + 1], 17) + state[2 * index];
  }

  /** Uniform in [0, 1), from the top 53 bits. */
  public static double uniform(long bits) {
    return (bits >>> 11) * 0x1p-53;
  }

  /**
   * Bits for a choice among few, from a draw whose top bits have made another choice. Multiples of
   * the golden ratio are evenly spread over any range of draws, so the two choices are independent.
   */
  public static long reuse(long bits) {
    return bits * 0x9E3779B97F4A7C15L;
  }

  /** One of any number of further draws that follow from one, as in SplitMix64. */
  public static long branch(long bits, long number) {
    return mix(bits + (number + 1) * 0x9E3779B97F4A7C15L);
  }

  /** Stafford's variant 13 of the MurmurHash3 finaliser. */
  static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** Writes the two words of the stream that starts at an offset. */
  public static void save(long[] streams, int at, ByteBuffer out) {
    out.putLong(streams[at]);
    out.putLong(streams[at + 1]);
  }

  public static void restore(long[] streams, int at, ByteBuffer in) {
    streams[at] = in.getLong();
    streams[at + 1] = in.getLong();
  }
}
