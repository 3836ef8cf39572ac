package dev.patchwork.cluster;

import dev.patchwork.observation.EventRecords;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.BiConsumer;

/** The formats of numbers, arrays, text and event records, from which all messages are built. */
final class PrimitiveFormats {
  private static final int EVENT_BYTES = 2 * Double.BYTES + 3 * Integer.BYTES;

  static final Map<Class<?>, WireFormat> FORMATS =
      Map.of(
          boolean.class,
          WireFormat.of(
              Boolean.class,
              (b, out) -> out.room(1).put((byte) (b ? 1 : 0)),
              in -> WireFormat.choice(in, 2) == 1),
          int.class,
          WireFormat.of(Integer.class, (n, out) -> out.room(4).putInt(n), ByteBuffer::getInt),
          long.class,
          WireFormat.of(Long.class, (n, out) -> out.room(8).putLong(n), ByteBuffer::getLong),
          double.class,
          WireFormat.of(Double.class, (x, out) -> out.room(8).putDouble(x), ByteBuffer::getDouble),
          byte[].class,
          WireFormat.of(byte[].class, PrimitiveFormats::writeBytes, PrimitiveFormats::readBytes),
          int[].class,
          array(
              int[].class,
              4,
              (to, a) -> to.asIntBuffer().put(a),
              (in, a) -> in.asIntBuffer().get(a)),
          long[].class,
          array(
              long[].class,
              8,
              (to, a) -> to.asLongBuffer().put(a),
              (in, a) -> in.asLongBuffer().get(a)),
          double[].class,
          array(
              double[].class,
              8,
              (to, a) -> to.asDoubleBuffer().put(a),
              (in, a) -> in.asDoubleBuffer().get(a)),
          String.class,
          WireFormat.of(
              String.class,
              (text, out) -> writeBytes(text.getBytes(StandardCharsets.UTF_8), out),
              in -> new String(readBytes(in), StandardCharsets.UTF_8)),
          EventRecords.class,
          WireFormat.of(
              EventRecords.class, PrimitiveFormats::writeEvents, PrimitiveFormats::readEvents));

  private PrimitiveFormats() {}

  /** {@code put} and {@code get} copy through a view, which leaves the position where it is. */
  private static <A> WireFormat array(
      Class<A> type, int width, BiConsumer<ByteBuffer, A> put, BiConsumer<ByteBuffer, A> get) {
    return WireFormat.of(
        type,
        (array, out) -> {
          int length = Array.getLength(array);
          ByteBuffer to = out.counted(length, width);
          put.accept(to, array);
          to.position(to.position() + length * width);
        },
        in -> {
          int length = WireFormat.count(in, width);
          A array = type.cast(Array.newInstance(type.getComponentType(), length));
          get.accept(in, array);
          in.position(in.position() + length * width);
          return array;
        });
  }

  private static void writeBytes(byte[] bytes, WireFormat.Sink out) {
    out.counted(bytes.length, 1).put(bytes);
  }

  private static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[WireFormat.count(in, 1)];
    in.get(bytes);
    return bytes;
  }

  private static void writeEvents(EventRecords events, WireFormat.Sink out) {
    ByteBuffer to = out.counted(events.size(), EVENT_BYTES);
    for (int i = 0; i < events.size(); i++) {
      to.putDouble(events.time(i)).putInt(events.patch(i)).putInt(events.code(i));
      to.putInt(events.neighbour(i)).putDouble(events.amount(i));
    }
  }

  private static EventRecords readEvents(ByteBuffer in) {
    EventRecords events = new EventRecords();
    for (int left = WireFormat.count(in, EVENT_BYTES); left > 0; left--) {
      events.add(in.getDouble(), in.getInt(), in.getInt(), in.getInt(), in.getDouble());
    }
    return events;
  }
}
