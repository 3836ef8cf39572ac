package dev.patchwork.cluster;

import dev.patchwork.model.RunFailure;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How values of one type are written and read. */
record WireFormat(
    BiConsumer<@Nullable Object, Sink> writer, Function<ByteBuffer, @Nullable Object> reader) {
  /** The most bytes in one message. */
  static final int LARGEST = 2_000_000_000;

  /** A buffer that grows up to the largest message. */
  static final class Sink {
    private ByteBuffer buffer = ByteBuffer.allocate(128);

    /** The buffer, with space for this many more bytes. */
    ByteBuffer room(long bytes) {
      if (bytes > buffer.remaining()) {
        long needed = buffer.position() + bytes;
        if (needed > LARGEST) {
          throw new RunFailure(
              "a message between machines would exceed 2 GB; cut the grid across more workers, or into smaller blocks");
        }
        int capacity = (int) Math.min(LARGEST, Math.max(needed, 2L * buffer.capacity()));
        buffer = ByteBuffer.allocate(capacity).put(buffer.flip());
      }
      return buffer;
    }

    /** Writes a count, and makes room for that many items of a width. */
    ByteBuffer counted(int count, int width) {
      return room(Integer.BYTES + (long) count * width).putInt(count);
    }

    byte[] bytes() {
      return Arrays.copyOf(buffer.array(), buffer.position());
    }
  }

  /** For values that are never null. */
  static <T> WireFormat of(
      Class<T> type, BiConsumer<T, Sink> writer, Function<ByteBuffer, T> reader) {
    return new WireFormat(
        (value, out) -> writer.accept(type.cast(Objects.requireNonNull(value)), out),
        reader::apply);
  }

  /** Reads a count of items of at least this width. It cannot promise more than the bytes hold. */
  static int count(ByteBuffer in, int width) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining() / width) {
      throw damaged();
    }
    return count;
  }

  /** Reads which of several choices follows. */
  static int choice(ByteBuffer in, int choices) {
    int choice = Byte.toUnsignedInt(in.get());
    if (choice >= choices) {
      throw damaged();
    }
    return choice;
  }

  static RunFailure damaged() {
    return new RunFailure("a message from another machine is damaged");
  }

  /** The same values, or null. */
  WireFormat orNull() {
    return new WireFormat(
        (value, out) -> {
          out.room(1).put((byte) (value == null ? 0 : 1));
          if (value != null) {
            writer.accept(value, out);
          }
        },
        in -> choice(in, 2) == 0 ? null : reader.apply(in));
  }
}
