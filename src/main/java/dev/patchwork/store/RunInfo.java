package dev.patchwork.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.patchwork.expression.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The content of {@code run.json}.
 *
 * @param name the scenario's name
 * @param eventLogBytes the length of the event log, or 0
 * @param error why the run failed, or empty
 */
public record RunInfo(
    String version,
    Status status,
    String name,
    long seed,
    String method,
    int actors,
    long events,
    double seconds,
    long eventLogBytes,
    String error) {

  /** The version of the run folder, its event log and its checkpoints. */
  public static final int FORMAT = 1;

  public enum Status {
    RUNNING,
    COMPLETE,
    INTERRUPTED,
    FAILED;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  void write(OutputStream out) throws IOException {
    JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter();
    json.writeStartObject();
    json.writeNumberField("format", FORMAT);
    json.writeStringField("version", version);
    json.writeStringField("status", status.key());
    json.writeStringField("name", name);
    json.writeNumberField("seed", seed);
    json.writeStringField("method", method);
    json.writeNumberField("actors", actors);
    json.writeNumberField("events", events);
    json.writeFieldName("seconds");
    json.writeNumber(Numbers.rounded(seconds, 6));
    if (eventLogBytes > 0) {
      json.writeNumberField("event_log_bytes", eventLogBytes);
    }
    if (!error.isEmpty()) {
      json.writeStringField("error", error);
    }
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
  }

  static RunInfo read(Path file) {
    Map<String, String> fields = fields(file);
    try {
      Disk.requireFormat(file, Long.parseLong(fields.getOrDefault("format", "0")));
      return new RunInfo(
          fields.getOrDefault("version", ""),
          Status.valueOf(fields.getOrDefault("status", "").toUpperCase(Locale.ROOT)),
          fields.getOrDefault("name", "scenario"),
          Long.parseLong(fields.getOrDefault("seed", "")),
          fields.getOrDefault("method", ""),
          Integer.parseInt(fields.getOrDefault("actors", "")),
          Long.parseLong(fields.getOrDefault("events", "")),
          Double.parseDouble(fields.getOrDefault("seconds", "")),
          Long.parseLong(fields.getOrDefault("event_log_bytes", "0")),
          fields.getOrDefault("error", ""));
    } catch (IllegalArgumentException e) {
      throw Disk.damaged(file, "a field is missing or not valid");
    }
  }

  private static Map<String, String> fields(Path file) {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = new JsonFactory().createParser(file.toFile())) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        json.nextToken();
        fields.put(json.currentName(), json.getText());
        json.skipChildren();
      }
      return fields;
    } catch (JsonProcessingException e) {
      throw Disk.damaged(file, "it is not valid JSON");
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    }
  }
}
