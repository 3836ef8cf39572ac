package dev.patchwork.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.patchwork.expression.NumberText;
import java.io.IOException;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An object for the page's scripts. Its fields keep their order. */
public final class JsonObject {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /**
   * The value is a string, finite number, boolean, {@link PackedNumbers}, Json, or a list of those.
   */
  public JsonObject put(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  /** Without a "less than" sign, so that nothing in it can end its script element. */
  String text() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = new JsonFactory().createGenerator(text)) {
      write(this, out);
    }
    return text.toString().replace("<", "\\u003c");
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof JsonObject object) {
      out.writeStartObject();
      for (Map.Entry<String, Object> field : object.fields.entrySet()) {
        out.writeFieldName(field.getKey());
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> items) {
      out.writeStartArray();
      for (Object item : items) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof PackedNumbers numbers) {
      write(new JsonObject().put("count", numbers.count()).put("packed", numbers.base64()), out);
    } else if (value instanceof Number number) {
      out.writeNumber(NumberText.exact(number.doubleValue()));
    } else if (value instanceof Boolean truth) {
      out.writeBoolean(truth);
    } else {
      out.writeString((String) value);
    }
  }
}
