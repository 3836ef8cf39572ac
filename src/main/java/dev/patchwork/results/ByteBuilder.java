package dev.patchwork.results;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A growing byte array, with the event log's variable-length numbers. */
final class ByteBuilder {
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
    reserve(10);
    byte[] to = array;
    int at = size;
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      to[at++] = (byte) (rest | 0x80);
    }
    to[at] = (byte) rest;
    size = at + 1;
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
