package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.study.Trials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * The SBML discrete stochastic test suite. At each time the mean must give |Z| &lt; 3 and the
 * variance |Y| &lt; 5, and a value without spread must be exact. A correct simulator misses Z at
 * 0.27% of points, so a fault is a point that misses under three seeds in a row: over the suite's
 * few thousand points, chance does that about once in ten thousand runs.
 */
class SbmlSuiteTest {
  private static final int REPLICATES = 10_000;
  private static final int SEEDS = 3;

  @TempDir Path dir;

  /** With leap, means and deviations may be off by this share beyond their sampling error. */
  private static final double LEAP_ERROR = 0.02;

  private String method = "exact";
  private final Set<List<Object>> passed = new HashSet<>();

  @TestFactory
  Stream<DynamicTest> cases() throws IOException {
    String suite = System.getProperty("sbml.suite", "");
    assumeTrue(!suite.isEmpty(), "-Dsbml.suite does not name the folder with the suite's cases");
    List<Path> models;
    try (Stream<Path> files = Files.walk(Path.of(suite), 2)) {
      models =
          files.filter(file -> name(file).matches("\\d+-sbml-l(2v4|3v1)\\.xml")).sorted().toList();
    }
    assertThat(models).isNotEmpty();
    return IntStream.range(0, models.size())
        .mapToObj(
            i ->
                dynamicTest(
                    name(models.get(i)),
                    () -> {
                      for (String each : List.of("exact", "leap")) {
                        method = each;
                        check(models.get(i), i * SEEDS);
                      }
                    }));
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  /** A case's two levels usually load as the very same model, which is then simulated once. */
  private void check(Path model, int firstSeed) throws IOException {
    Scenario read = ScenarioLoader.load(model, List.of("run.until=50"));
    List<Object> identity =
        List.of(
            method,
            model.getParent(),
            read.parameters(),
            read.population(),
            read.model().initial(),
            read.model().interventions());
    // Under leap, a case whose counts stay small takes the very same single events.
    boolean leaps =
        Files.readAllLines(model.resolveSibling(name(model).replaceFirst("-.*", "-results.csv")))
            .stream()
            .skip(1)
            .flatMap(line -> Stream.of(line.split(",", -1)))
            .anyMatch(cell -> !cell.isBlank() && Double.parseDouble(cell) > 100);
    if (passed.contains(identity) || (method.equals("leap") && !leaps)) {
      return;
    }
    Set<String> misses = misses(model, firstSeed);
    for (int again = 1; again < SEEDS && !misses.isEmpty(); again++) {
      misses.retainAll(misses(model, firstSeed + again));
    }
    assertThat(misses).as(name(model) + " under " + method).isEmpty();
    passed.add(identity);
  }

  private Set<String> misses(Path model, int seed) throws IOException {
    String number = name(model).substring(0, name(model).indexOf('-'));
    List<String> truth = Files.readAllLines(model.resolveSibling(number + "-results.csv"));
    List<String> header = List.of(truth.get(0).strip().split(",", -1));
    List<Row> summary = simulate(model, seed);
    assertThat(summary).hasSize(51);
    assertThat(header).anyMatch(column -> column.endsWith("-mean"));
    Set<String> misses = new TreeSet<>();
    for (int time = 0; time < summary.size(); time++) {
      String[] cells = truth.get(time + 1).split(",", -1);
      for (String column : header.stream().filter(c -> c.endsWith("-mean")).toList()) {
        String species = column.replace("-mean", "");
        double mean = Double.parseDouble(cells[header.indexOf(column)]);
        double sd = Double.parseDouble(cells[header.indexOf(species + "-sd")]);
        // Late in case 3 nearly every run is extinct, and Y is far from normal for any simulator.
        boolean heavyTail = number.equals("00003") && time > 25;
        for (String miss : misses(summary.get(time), species, mean, sd, heavyTail)) {
          misses.add(miss + " of " + species + " at " + time);
        }
      }
    }
    return misses;
  }

  private List<String> misses(Row row, String species, double mean, double sd, boolean heavyTail) {
    double error = row.number(species + "_mean") - mean;
    double spread = row.number(species + "_sd");
    if (sd == 0) {
      assertThat(new double[] {error, spread}).as(species + " in " + row).containsOnly(0);
      return List.of();
    }
    if (method.equals("leap")) {
      error = Math.max(0, Math.abs(error) - LEAP_ERROR * mean);
      spread = sd + Math.signum(spread - sd) * Math.max(0, Math.abs(spread - sd) - LEAP_ERROR * sd);
    }
    double squares = spread * spread * (REPLICATES - 1) / REPLICATES + error * error;
    List<String> misses = new ArrayList<>();
    if (!(Math.abs(Math.sqrt(REPLICATES) * error / sd) < 3)) {
      misses.add("Z");
    }
    if (!heavyTail && !(Math.abs(Math.sqrt(REPLICATES / 2.0) * (squares / (sd * sd) - 1)) < 5)) {
      misses.add("Y");
    }
    return misses;
  }

  private List<Row> simulate(Path model, int seed) throws IOException {
    List<String> run =
        List.of(
            "run.until=50",
            "run.every=1",
            "run.method=" + method,
            "run.replicates=" + REPLICATES,
            "run.seed=" + seed);
    RunFolder folder = RunFolder.numbered(dir, "run");
    Experiment.run(
        new Trials(ScenarioLoader.load(model, run)),
        folder,
        CoordinatorPoolFactory::local,
        RunMonitor.SILENT);
    List<Row> summary = Cli.table(folder.path(), "summary");
    Files.delete(folder.path().resolve("totals.csv"));
    return summary;
  }
}
