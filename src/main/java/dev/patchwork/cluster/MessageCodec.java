package dev.patchwork.cluster;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * Turns one type into bytes and back, by the {@link WireFormat} that its declaration spells out.
 * The bytes name no class, so reading can build only what that declaration allows.
 */
final class MessageCodec<T> {
  private final Class<T> type;
  private final WireFormat format;
  private final int fingerprint;

  MessageCodec(Class<T> type) {
    this.type = type;
    RecordFormats formats = new RecordFormats();
    format = formats.of(type);
    fingerprint = formats.fingerprint();
  }

  /** Changes with the format. */
  int fingerprint() {
    return fingerprint;
  }

  byte[] encode(T value) {
    WireFormat.Sink out = new WireFormat.Sink();
    format.writer().accept(value, out);
    return out.bytes();
  }

  T decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      T value = type.cast(format.reader().apply(in));
      if (value == null || in.hasRemaining()) {
        throw WireFormat.damaged();
      }
      return value;
    } catch (BufferUnderflowException e) {
      throw WireFormat.damaged();
    }
  }
}
