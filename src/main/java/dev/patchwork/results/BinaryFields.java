package dev.patchwork.results;

import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** How checkpoints store arrays, texts and lists: a 32-bit length, and then the items. */
final class BinaryFields {
  private BinaryFields() {}

  interface ItemWriter<T> {
    void write(T item) throws IOException;
  }

  interface ItemReader<T> {
    T read() throws IOException;
  }

  static <T> void writeList(DataOutputStream out, List<T> items, ItemWriter<T> writer)
      throws IOException {
    out.writeInt(items.size());
    for (T item : items) {
      writer.write(item);
    }
  }

  static <T> List<T> readList(DataInputStream in, ItemReader<T> reader) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      items.add(reader.read());
    }
    return List.copyOf(items);
  }

  static void write(DataOutputStream out, double[] values) throws IOException {
    out.writeInt(values.length);
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  static double[] readNumbers(DataInputStream in) throws IOException {
    double[] values = new double[in.readInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  static void write(DataOutputStream out, ValidityReadings readings) throws IOException {
    write(out, readings.maxima());
    write(out, readings.sums());
  }

  static ValidityReadings readReadings(DataInputStream in) throws IOException {
    return new ValidityReadings(readNumbers(in), readNumbers(in));
  }

  static void write(DataOutputStream out, RunWarning warning) throws IOException {
    write(out, warning.topic());
    out.writeDouble(warning.severity());
    write(out, warning.text());
  }

  static RunWarning readWarning(DataInputStream in) throws IOException {
    return new RunWarning(readText(in), in.readDouble(), readText(in));
  }

  private static void write(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
  }
}
