package dev.patchwork.session;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes lines of JSON to a package. They are ASCII, so that no locale can garble them. */
public final class Replies {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final PrintStream out;

  public Replies(PrintStream out) {
    this.out = out;
  }

  /** The content is a text, flag or whole number, or a list or map of them. */
  public void send(String kind, Object content) {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(line)) {
      write(json, Map.of(kind, content));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.print(line + "\n");
    out.flush();
  }

  private static void write(JsonGenerator json, Object content) throws IOException {
    if (content instanceof Map<?, ?> fields) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        json.writeFieldName(String.valueOf(field.getKey()));
        write(json, field.getValue());
      }
      json.writeEndObject();
    } else if (content instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else {
      json.writeObject(content);
    }
  }
}
