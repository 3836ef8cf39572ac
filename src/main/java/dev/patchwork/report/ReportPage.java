package dev.patchwork.report;

import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.scenario.description.ModelDescription;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Builds report.html from a run folder and the curves that it is given. Equal runs give equal
 * pages.
 */
public final class ReportPage {
  /** The page's scripts, each after those that it builds on. */
  static final List<String> SCRIPTS =
      List.of(
          "base.js",
          "figure.js",
          "forcing.js",
          "totals.js",
          "readouts.js",
          "sweeps.js",
          "chances.js",
          "endings.js",
          "geometry.js",
          "maps.js",
          "colourings.js",
          "patch.js",
          "compare.js",
          "line.js",
          "movie.js",
          "main.js");

  private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/";
  private static final Pattern SLOT = Pattern.compile("<!--(\\w+)-->|/\\*(\\w+)\\*/");

  /** What leads up to "edges.csv:3" in a warning, and means nothing to whoever is sent the page. */
  private static final Pattern FOLDER_OF_FILE =
      Pattern.compile("^(\\w:)?[^:]*[/\\\\](?=[^/\\\\:]+:\\d)");

  private static final int LONGEST_TEXT = 60_000;

  private ReportPage() {}

  public static void write(RunFolder folder, Function<ReportedRun, ReferenceCurves> curves) {
    StoredRun run = StoredRun.of(folder);
    write(run, curves, run.faults(), List.of(), folder.file(RunFolder.REPORT));
  }

  /** Its place in the folder, or where that is read-only, in a new temporary one. */
  public static Path placeFor(RunFolder folder) {
    try {
      return (Files.isWritable(folder.path())
              ? folder.path()
              : Files.createTempDirectory("patchwork-report"))
          .resolve(RunFolder.REPORT);
    } catch (IOException e) {
      throw DurableFiles.failure("write", folder.file(RunFolder.REPORT), e);
    }
  }

  /** With further warnings above the run's own, and further formulas to colour the movie by. */
  public static void write(
      StoredRun stored,
      Function<ReportedRun, ReferenceCurves> curves,
      List<String> further,
      List<String> colours,
      Path page) {
    ReportedRun run = ReportedRun.of(stored, colours);
    ReportData contents = new ReportData(run, curves.apply(run));
    Map<String, String> texts = texts(run, contents, further);
    DurableFiles.replace(
        page,
        out -> {
          // One pass over the template, so that a user's text is never searched for slots.
          String template = new String(resource("page.html"), StandardCharsets.UTF_8);
          int from = 0;
          for (Matcher slot = SLOT.matcher(template); slot.find(); from = slot.end()) {
            print(template.substring(from, slot.start()), out);
            if (slot.group(1) == null) {
              inline(slot.group(2), contents, out);
            } else {
              print(escaped(Objects.requireNonNull(texts.get(slot.group(1)))), out);
            }
          }
          print(template.substring(from), out);
        });
  }

  private static Map<String, String> texts(
      ReportedRun run, ReportData contents, List<String> further) {
    String description = run.outline().description();
    RunInfo info = run.info();
    return Map.of(
        "title",
        description.isBlank() ? info.name() : description,
        "name",
        info.name(),
        "status",
        status(run),
        "warnings",
        Stream.concat(further.stream(), info.warnings().stream())
            .map(warning -> "Warning: " + FOLDER_OF_FILE.matcher(warning).replaceFirst("") + ".")
            .collect(Collectors.joining("\n")),
        "finding",
        contents.finding(),
        "problems",
        String.join("\n", run.notes().problems()),
        "method",
        info.method(),
        "seed",
        Long.toString(info.seed()),
        "version",
        info.version(),
        "model",
        run.model().isPresent()
            ? String.join("\n", ModelDescription.of(run.scenario()))
            : asWritten(run));
  }

  private static String asWritten(ReportedRun run) {
    return InputFolder.OnDisk.read(
            run.folder().file(RunFolder.SCENARIO), InputLimits.SCENARIO_BYTES)
        .text();
  }

  private static String status(ReportedRun run) {
    return switch (run.info().status()) {
      case COMPLETE -> "";
      case FAILED ->
          "This run failed, and the page shows what it had written. The cause: "
              + run.notes().portable(run.info().error());
      case RUNNING, INTERRUPTED ->
          "This run is unfinished ("
              + run.info().status().key()
              + "), and the page shows what it has written so far.";
    };
  }

  private static void inline(String slot, ReportData contents, OutputStream out)
      throws IOException {
    switch (slot) {
      case "style" -> out.write(resource("page.css"));
      case "data" -> print(contents.data().text(), out);
      case "library" -> out.write(resource(ECHARTS + "dist/echarts.min.js"));
      case "scripts" -> {
        for (String script : SCRIPTS) {
          out.write(resource(script));
        }
      }
      default -> throw new IllegalStateException("the template has an unknown slot, " + slot);
    }
  }

  static byte[] resource(String name) throws IOException {
    try (InputStream in = ReportPage.class.getResourceAsStream(name)) {
      return Objects.requireNonNull(in, name).readAllBytes();
    }
  }

  private static void print(String text, OutputStream out) throws IOException {
    out.write(text.getBytes(StandardCharsets.UTF_8));
  }

  private static String escaped(String text) {
    String shown =
        text.length() > LONGEST_TEXT
            ? text.substring(0, LONGEST_TEXT) + "… (cut short; scenario.conf has it all)"
            : text;
    return shown.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
