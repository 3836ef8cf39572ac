package dev.patchwork.cluster;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * Turns one type into bytes and back, by the {@link Format} that its declaration spells out. The
 * bytes name no class, so reading can build only what that declaration allows.
 */
final class Codec<T> {
  private final Class<T> type;
  private final Format format;
  private final int fingerprint;

  Codec(Class<T> type) {
    this.type = type;
    Formats formats = new Formats();
    format = formats.of(type);
    fingerprint = formats.fingerprint();
  }

  /** Changes with the format. */
  int fingerprint() {
    return fingerprint;
  }

  byte[] encode(T value) {
    Format.Sink out = new Format.Sink();
    format.writer().accept(value, out);
    return out.bytes();
  }

  T decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      T value = type.cast(format.reader().apply(in));
      if (value == null || in.hasRemaining()) {
        throw Format.damaged();
      }
      return value;
    } catch (BufferUnderflowException e) {
      throw Format.damaged();
    }
  }
}
