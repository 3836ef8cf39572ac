package dev.patchwork.session;

import dev.patchwork.results.DurableFiles;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A request's data frames as CSV files, which the scenario's own readers then check. */
public final class FrameFiles implements AutoCloseable {
  private final Path scratch;

  /** For each file, the key that was given it. */
  private final Map<Path, String> keys = new LinkedHashMap<>();

  /** The files' names begin with that of {@code scratch}. */
  public FrameFiles(Path scratch) {
    this.scratch = scratch;
  }

  /**
   * The rows' labels become a first column without a heading. A frame without a header gets none.
   */
  Path write(String key, SentValue.Frame frame, UnaryOperator<SentValue> converted) {
    Path file = Path.of(scratch + "-" + keys.size() + ".csv");
    keys.put(file, key);
    try (Writer out = Files.newBufferedWriter(file)) {
      boolean labelled = !frame.labels().isEmpty();
      if (!frame.header().isEmpty()) {
        out.write(
            frame.header().stream()
                .map(FrameFiles::quoted)
                .collect(Collectors.joining(",", labelled ? "," : "", "\n")));
      }
      for (int row = 0; row < frame.rows().size(); row++) {
        out.write(
            frame.rows().get(row).stream()
                .map(cell -> cell(key, converted.apply(cell)))
                .collect(
                    Collectors.joining(
                        ",", labelled ? cell(key, frame.labels().get(row)) + "," : "", "\n")));
      }
    } catch (IOException e) {
      throw DurableFiles.failure("write", file, e);
    }
    return file;
  }

  private static String cell(String key, SentValue cell) {
    if (cell instanceof SentValue.Flag flag) {
      return flag.value() ? "1" : "0";
    }
    if (cell instanceof SentValue.Text text) {
      return text.text().isEmpty() ? "" : quoted(text.text());
    }
    return cell instanceof SentValue.Missing ? "NA" : cell.typed(key + ": each cell");
  }

  private static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  /**
   * Names the data frames and their rows, from 1, where a message has the files and their lines.
   */
  public String explained(String message) {
    String explained = message;
    for (Map.Entry<Path, String> file : keys.entrySet()) {
      explained =
          Pattern.compile(Pattern.quote(file.getKey().toString()) + "(?::([0-9]+))?")
              .matcher(explained)
              .replaceAll(
                  match ->
                      Matcher.quoteReplacement("<table " + file.getValue() + row(match) + ">"));
    }
    return explained;
  }

  private static String row(MatchResult match) {
    long row = match.group(1) == null ? 0 : Long.parseLong(match.group(1)) - 1;
    return row > 0 ? ", row " + row : "";
  }

  @Override
  public void close() {
    keys.keySet().forEach(DurableFiles::delete);
  }
}
