package dev.patchwork.results;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing byte array, with the event log's variable-length numbers. */
final class ByteBuilder {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private byte[] array;
  private int size;

  ByteBuilder(int capacity) {
    array = new byte[capacity];
  }

  byte[] array() {
    return array;
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  void put(byte[] bytes, int from, int length) {
    reserve(length);
    System.arraycopy(bytes, from, array, size, length);
    size += length;
  }

  void putInt(int value) {
    reserve(Integer.BYTES);
    ByteBuffer.wrap(array).putInt(size, value);
    size += Integer.BYTES;
  }

  /** Seven bits a byte, lowest first; the top bit says that more follow. */
  void putVarint(long value) {
    putVarint(value, -1);
  }

  /**
   * Only if the mask is all ones, and not 0. Branches on that or on the length would be
   * mispredicted.
   */
  void putVarint(long value, int mask) {
    reserve(2 * Long.BYTES);
    long rest = value;
    for (; rest >>> 56 != 0; rest >>>= 7) {
      array[size] = (byte) (rest | 0x80);
      size += 1 & mask;
    }
    long spread = (rest & 0xFFFFFFFL) | ((rest & 0xFFFFFFF0000000L) << 4);
    spread = (spread & 0x00003FFF00003FFFL) | ((spread & 0x0FFFC0000FFFC000L) << 2);
    spread = (spread & 0x007F007F007F007FL) | ((spread & 0x3F803F803F803F80L) << 1);
    int further = (Long.SIZE - 1 - Long.numberOfLeadingZeros(spread | 1)) >>> 3;
    LONGS.set(array, size, spread | (0x8080808080808080L & ((1L << (8 * further)) - 1)));
    size += (further + 1) & mask;
  }

  /** Twice a whole number, or else 1 and then the double's bits. */
  void putNumber(double value) {
    if (value >= 0 && value <= 0x1p53 && value == Math.rint(value)) {
      putVarint(2 * (long) value);
    } else {
      putVarint(1);
      putVarint(Double.doubleToLongBits(value));
    }
  }

  static long getVarint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  static double getNumber(ByteBuffer in) {
    long twice = getVarint(in);
    return twice == 1 ? Double.longBitsToDouble(getVarint(in)) : (double) (twice >>> 1);
  }

  private void reserve(int more) {
    if (size + more > array.length) {
      array = Arrays.copyOf(array, Math.max(size + more, 2 * array.length));
    }
  }
}
