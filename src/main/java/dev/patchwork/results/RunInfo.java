package dev.patchwork.results;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.patchwork.expression.NumberText;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The content of {@code run.json}.
 *
 * @param format of the folder as it was read
 * @param name the scenario's name
 * @param lanes whether vector lanes were the path of any part of the run
 * @param eventLogBytes the length of the event log, or 0
 * @param error why the run failed, or empty
 * @param startWarnings how many of the warnings, which come first, were known before the run
 * @param inputs the checksum of the scenario and of each input file, by name
 * @param tables likewise of each table, once the run is complete
 * @param files the files that Patchwork writes in this folder
 */
public record RunInfo(
    int format,
    Origin origin,
    String version,
    Status status,
    String name,
    long seed,
    String method,
    int actors,
    boolean lanes,
    long events,
    double seconds,
    long eventLogBytes,
    String error,
    List<String> warnings,
    int startWarnings,
    Map<String, Integer> inputs,
    Map<String, Integer> tables,
    List<String> files) {

  /** The version of the run folder. */
  public static final int FORMAT = 3;

  /** With the files of a folder that does not list them. */
  public RunInfo listing(Map<String, Integer> otherInputs, List<String> otherFiles) {
    return new RunInfo(
        format,
        origin,
        version,
        status,
        name,
        seed,
        method,
        actors,
        lanes,
        events,
        seconds,
        eventLogBytes,
        error,
        warnings,
        startWarnings,
        otherInputs,
        tables,
        otherFiles);
  }

  /** The warnings that were known before the run. */
  public List<String> knownAtStart() {
    return warnings.stream().limit(Integer.toUnsignedLong(startWarnings)).toList();
  }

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
    json.writeNumberField("format", format);
    if (!origin.release().isEmpty()) {
      json.writeStringField("begun_by", origin.release());
    }
    if (!origin.superseded().isEmpty()) {
      json.writeStringField("superseded", origin.superseded());
    }
    json.writeStringField("version", version);
    json.writeStringField("status", status.key());
    json.writeStringField("name", name);
    json.writeNumberField("seed", seed);
    json.writeStringField("method", method);
    json.writeNumberField("actors", actors);
    json.writeStringField("path", lanes ? "vector lanes" : "scalar");
    json.writeNumberField("events", events);
    json.writeFieldName("seconds");
    json.writeNumber(NumberText.rounded(seconds, 6));
    if (eventLogBytes > 0) {
      json.writeNumberField("event_log_bytes", eventLogBytes);
    }
    if (!error.isEmpty()) {
      json.writeStringField("error", error);
    }
    writeList(json, "warnings", warnings);
    json.writeNumberField("start_warnings", startWarnings);
    writeList(json, "files", files);
    writeChecksums(json, "inputs", inputs);
    writeChecksums(json, "tables", tables);
    json.writeEndObject();
    json.writeRaw('\n');
    json.flush();
  }

  private static void writeChecksums(
      JsonGenerator json, String name, Map<String, Integer> checksums) throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, Integer> file : new TreeMap<>(checksums).entrySet()) {
      json.writeNumberField(file.getKey(), Integer.toUnsignedLong(file.getValue()));
    }
    json.writeEndObject();
  }

  private static Map<String, Integer> checksums(List<String> pairs) {
    Map<String, Integer> checksums = new HashMap<>();
    for (int i = 0; i + 1 < pairs.size(); i += 2) {
      checksums.put(pairs.get(i), Integer.parseUnsignedInt(pairs.get(i + 1)));
    }
    return checksums;
  }

  private static void writeList(JsonGenerator json, String name, List<String> items)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (String item : items) {
      json.writeString(item);
    }
    json.writeEndArray();
  }

  static RunInfo read(Path file) {
    Map<String, List<String>> lists = new HashMap<>();
    Map<String, String> fields = fields(file, lists);
    try {
      long format = Long.parseLong(fields.getOrDefault("format", "0"));
      DurableFiles.requireFormat(file, format, FORMAT);
      Map<String, Integer> inputs = checksums(lists.getOrDefault("inputs", List.of()));
      Map<String, Integer> tables = checksums(lists.getOrDefault("tables", List.of()));
      List<String> files = lists.getOrDefault("files", List.of());
      boolean plain =
          Stream.of(files, inputs.keySet(), tables.keySet())
              .flatMap(Collection::stream)
              .allMatch(name -> name.matches("\\w[\\w.-]*"));
      if (!plain || (format == FORMAT && !inputs.containsKey(RunFolder.SCENARIO))) {
        throw DurableFiles.damaged(file, "its lists of files are not valid");
      }
      return new RunInfo(
          (int) format,
          new Origin(fields.getOrDefault("begun_by", ""), fields.getOrDefault("superseded", "")),
          fields.getOrDefault("version", ""),
          Status.valueOf(fields.getOrDefault("status", "").toUpperCase(Locale.ROOT)),
          fields.getOrDefault("name", "scenario"),
          Long.parseLong(fields.getOrDefault("seed", "")),
          fields.getOrDefault("method", ""),
          Integer.parseInt(fields.getOrDefault("actors", "")),
          "vector lanes".equals(fields.get("path")),
          Long.parseLong(fields.getOrDefault("events", "")),
          Double.parseDouble(fields.getOrDefault("seconds", "")),
          Long.parseLong(fields.getOrDefault("event_log_bytes", "0")),
          fields.getOrDefault("error", ""),
          lists.getOrDefault("warnings", List.of()),
          Integer.parseUnsignedInt(fields.getOrDefault("start_warnings", "0")),
          inputs,
          tables,
          files);
    } catch (IllegalArgumentException e) {
      throw DurableFiles.damaged(file, "a field is missing or not valid");
    }
  }

  /** The plain fields. An array's items, or an object's names and values, go into {@code lists}. */
  private static Map<String, String> fields(Path file, Map<String, List<String>> lists) {
    Map<String, String> fields = new HashMap<>();
    try (JsonParser json = new JsonFactory().createParser(Files.readAllBytes(file))) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        json.nextToken();
        String name = json.currentName();
        fields.put(name, json.getText());
        if (json.currentToken().isStructStart()) {
          List<String> items = new ArrayList<>();
          while (!json.nextToken().isStructEnd()) {
            items.add(json.getText());
            json.skipChildren();
          }
          lists.put(name, List.copyOf(items));
        }
      }
      return fields;
    } catch (JsonProcessingException e) {
      throw DurableFiles.damaged(file, "it is not valid JSON");
    } catch (IOException e) {
      throw DurableFiles.failure("read", file, e);
    }
  }
}
