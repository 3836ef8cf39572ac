package dev.patchwork.results;

import dev.patchwork.expression.NumberText;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code run.json}.
 *
 * @param format of the folder as it was read
 * @param name the scenario's name
 * @param steps those that an approximate method has taken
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
    Map<String, Object> steps,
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
        steps,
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

  void write(Path file) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", format);
    json.put("begun_by", origin.release());
    json.put("superseded", origin.superseded());
    json.put("begun_with_other_steps", origin.otherSteps());
    json.put("version", version);
    json.put("status", status.key());
    json.put("name", name);
    json.put("seed", seed);
    json.put("method", method);
    json.put("steps", steps);
    json.put("actors", actors);
    json.put("path", lanes ? "vector lanes" : "scalar");
    json.put("events", events);
    json.put("seconds", new BigDecimal(NumberText.rounded(seconds, 6)));
    json.put("event_log_bytes", eventLogBytes);
    json.put("error", error);
    json.put("warnings", warnings);
    json.put("start_warnings", startWarnings);
    json.put("files", files);
    json.put("inputs", unsigned(inputs));
    json.put("tables", unsigned(tables));
    Stream.of("begun_by", "superseded", "error").forEach(key -> json.remove(key, ""));
    json.remove("event_log_bytes", 0L);
    json.remove("steps", Map.of());
    json.remove("begun_with_other_steps", false);
    JsonFiles.write(file, json, true);
  }

  private static Map<String, Long> unsigned(Map<String, Integer> checksums) {
    Map<String, Long> sorted = new TreeMap<>();
    checksums.forEach((file, sum) -> sorted.put(file, Integer.toUnsignedLong(sum)));
    return sorted;
  }

  static RunInfo read(Path file) {
    Map<String, Object> json = JsonFiles.fields(file);
    BinaryOperator<String> text =
        (key, fallback) -> String.valueOf(json.getOrDefault(key, fallback));
    try {
      long format = Long.parseLong(text.apply("format", "0"));
      DurableFiles.requireFormat(file, format, FORMAT);
      Map<String, Integer> inputs = checksums(json.get("inputs"));
      Map<String, Integer> tables = checksums(json.get("tables"));
      List<String> files = texts(json.get("files"));
      boolean plain =
          Stream.of(files, inputs.keySet(), tables.keySet())
              .flatMap(Collection::stream)
              .allMatch(name -> name.matches("\\w[\\w.-]*"));
      if (!plain || (format == FORMAT && !inputs.containsKey(RunFolder.SCENARIO))) {
        throw DurableFiles.damaged(file, "its lists of files are not valid");
      }
      return new RunInfo(
          (int) format,
          new Origin(
              text.apply("begun_by", ""),
              text.apply("superseded", ""),
              json.containsKey("begun_with_other_steps")),
          text.apply("version", ""),
          Status.valueOf(text.apply("status", "").toUpperCase(Locale.ROOT)),
          text.apply("name", "scenario"),
          Long.parseLong(text.apply("seed", "")),
          text.apply("method", ""),
          fields(json.get("steps")),
          Integer.parseInt(text.apply("actors", "")),
          "vector lanes".equals(json.get("path")),
          Long.parseLong(text.apply("events", "")),
          Double.parseDouble(text.apply("seconds", "")),
          Long.parseLong(text.apply("event_log_bytes", "0")),
          text.apply("error", ""),
          texts(json.get("warnings")),
          Integer.parseUnsignedInt(text.apply("start_warnings", "0")),
          inputs,
          tables,
          files);
    } catch (IllegalArgumentException e) {
      throw DurableFiles.damaged(file, "a field is missing or not valid");
    }
  }

  private static Map<String, Object> fields(@Nullable Object field) {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (field instanceof Map<?, ?> given) {
      given.forEach((key, value) -> fields.put(String.valueOf(key), value));
    }
    return fields;
  }

  private static List<String> texts(@Nullable Object field) {
    return field instanceof List<?> items
        ? items.stream().map(String::valueOf).toList()
        : List.of();
  }

  private static Map<String, Integer> checksums(@Nullable Object field) {
    Map<String, Integer> checksums = new HashMap<>();
    if (field instanceof Map<?, ?> sums) {
      sums.forEach(
          (file, sum) ->
              checksums.put(String.valueOf(file), Integer.parseUnsignedInt(String.valueOf(sum))));
    }
    return checksums;
  }
}
