package dev.patchwork.report;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/**
 * Numbers in few bytes, which base.js unpacks. A small count is one byte; anything else is a tag
 * and then a big-endian number. Compression would make the page depend on the machine's zlib.
 */
public final class PackedNumbers {
  /** The most bytes that one number takes. */
  static final int WIDEST = 9;

  private static final int SHORT = 253;
  private static final int FLOAT = 254;
  private static final int DOUBLE = 255;

  private ByteBuffer bytes = ByteBuffer.allocate(64);
  private int count;

  /** Keeps a whole number exactly, and any other to seven digits. */
  public PackedNumbers add(double value) {
    float single = (float) value;
    boolean close = value != Math.rint(value) && Math.abs(single) >= Float.MIN_NORMAL;
    return exact(close ? single : value);
  }

  public PackedNumbers exact(double value) {
    if (bytes.remaining() < WIDEST) {
      bytes = ByteBuffer.allocate(2 * bytes.capacity()).put(bytes.flip());
    }
    count++;
    int whole = (int) value;
    if (whole == value && whole >= 0 && whole < SHORT) {
      bytes.put((byte) whole);
    } else if (whole == value && whole >= 0 && whole <= Character.MAX_VALUE) {
      bytes.put((byte) SHORT).putChar((char) whole);
    } else if (Double.isNaN(value)) {
      bytes.put((byte) FLOAT).putFloat(Float.NaN);
    } else if ((float) value == value) {
      bytes.put((byte) FLOAT).putFloat((float) value);
    } else {
      bytes.put((byte) DOUBLE).putDouble(value);
    }
    return this;
  }

  public int count() {
    return count;
  }

  int size() {
    return bytes.position();
  }

  String base64() {
    return Base64.getEncoder().encodeToString(Arrays.copyOf(bytes.array(), size()));
  }
}
