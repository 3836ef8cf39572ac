package dev.patchwork.run.statistics;

import dev.patchwork.results.DurableFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Any amount of numbers from 0 up, of which it finds the one of a rank. Most wait in a temporary
 * file, so that memory stays flat.
 */
public final class RankedNumbers implements AutoCloseable {
  private static final int HELD = 1 << 15;
  private static final int DIGIT = 16;

  private long[] held = new long[16];
  private int size;
  private @Nullable FileChannel spilled;

  public void add(double value) {
    if (size == HELD) {
      spill();
    }
    held = size < held.length ? held : Arrays.copyOf(held, 2 * size);
    held[size++] = Double.doubleToLongBits(value + 0.0);
  }

  private void spill() {
    Path folder = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      if (spilled == null) {
        spilled =
            FileChannel.open(
                Files.createTempFile(folder, "patchwork-times", ""),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * size);
      bytes.asLongBuffer().put(held, 0, size);
      while (bytes.hasRemaining()) {
        spilled.write(bytes);
      }
      size = 0;
    } catch (IOException e) {
      throw DurableFiles.failure("write", folder, e);
    }
  }

  /**
   * From 0 for the least. Such numbers are in the order of their bits, which are settled 16 at a
   * time.
   */
  public double at(long rank) {
    if (spilled == null) {
      Arrays.sort(held, 0, size);
      return Double.longBitsToDouble(held[(int) rank]);
    }
    long known = 0;
    long left = rank;
    for (int shift = Long.SIZE - DIGIT; shift >= 0; shift -= DIGIT) {
      long[] counts = digits(spilled, known, shift);
      int digit = 0;
      while (left >= counts[digit]) {
        left -= counts[digit++];
      }
      known = (known << DIGIT) | digit;
    }
    return Double.longBitsToDouble(known);
  }

  /** How often each digit occurs at a place, among the numbers that begin with the known ones. */
  private long[] digits(FileChannel file, long known, int shift) {
    long[] counts = new long[1 << DIGIT];
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * HELD);
    long[] chunk = new long[HELD];
    try {
      for (long at = 0; at < file.size(); at += bytes.capacity()) {
        for (bytes.clear(); bytes.hasRemaining(); ) {
          file.read(bytes, at + bytes.position());
        }
        bytes.flip().asLongBuffer().get(chunk);
        count(chunk, HELD, known, shift, counts);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    count(held, size, known, shift, counts);
    return counts;
  }

  private static void count(long[] numbers, int length, long known, int shift, long[] counts) {
    for (int i = 0; i < length; i++) {
      if (numbers[i] >>> shift >>> DIGIT == known) {
        counts[(char) (numbers[i] >>> shift)]++;
      }
    }
  }

  @Override
  public void close() {
    try {
      if (spilled != null) {
        spilled.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
