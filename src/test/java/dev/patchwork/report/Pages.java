package dev.patchwork.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.patchwork.Cli;
import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.results.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;

/** Scenarios and their reports. */
final class Pages {
  /** Two competitors on a 3 × 5 grid, in which every patch starts differently. */
  static final String GRID =
      """
      time-unit = days
      parameters { b = 1, k = 0.02 }
      species = [X, Y]
      reactions = [
        { name = x-birth, equation = "X -> 2 X", rate = b }
        { name = y-birth, equation = "Y -> 2 Y", rate = 1 }
        { name = x-death, equation = "X -> 0", propensity = "k * X * (X + Y)" }
        { name = y-death, equation = "Y -> 0", propensity = "k * Y * (X + Y)" }
      ]
      space { lattice = square, size = [3, 5] }
      movement { X = 0.05, Y = 0.05 }
      initial { X = "patch * patch * 2", Y = 20 }
      run { until = 4, every = 0.5, seed = 1 }
      """;

  static final String DECAY =
      """
      parameters.k = 1
      species = [X]
      reactions = [{ equation = "X -> 0", rate = k }]
      initial.X = 100
      run { until = 2, every = 0.5, seed = 1 }
      """;

  private Pages() {}

  /** Runs a scenario, writes its report, and returns the run folder. */
  static Path report(Path dir, String scenario, String... settings) {
    Path folder = Cli.simulate(dir, scenario, settings);
    ReportPage.write(RunFolder.open(folder), ReferenceCurveCalculator::new);
    return folder;
  }

  static String text(Path folder) throws IOException {
    return Files.readString(folder.resolve(RunFolder.REPORT), UTF_8);
  }

  static Document page(Path folder) throws IOException {
    return Jsoup.parse(text(folder));
  }

  /** A table's cells as they stand in the file, without the header. */
  static List<List<String>> rows(Path folder, String file) throws IOException {
    return Files.readAllLines(folder.resolve(file)).stream()
        .skip(1)
        .map(line -> List.of(line.split(",", -1)))
        .toList();
  }
}
