package dev.patchwork.contract;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.DrivenReplicate;
import dev.patchwork.PatchworkException;
import dev.patchwork.Row;
import dev.patchwork.Simulation;
import dev.patchwork.contract.reference.Expectation;
import dev.patchwork.contract.reference.ModelSpec;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives a case to the product under one method, and judges what comes of it. */
final class ContractRun {
  private static final String ONE_BLOCK = "engine.patches-per-actor=1000";
  private static final String ONE_THREAD = "engine.threads=1";

  private final ContractCase test;
  private final ContractMethod method;
  private final Path folder;
  private final Path file;

  private Optional<Path> block = Optional.empty();

  /** The product gets the given model, which differs from the case's if a fault is planted. */
  ContractRun(ContractCase test, ModelSpec given, ContractMethod method, Path dir) {
    this.test = test;
    this.method = method;
    folder = dir.resolve(method.key() + "-" + test.index);
    file = test.write(given, method, folder);
  }

  /** All that is needed to run the case by hand. */
  String scenario() {
    return Cli.read(file) + test.model.inputFiles();
  }

  /**
   * The public API also writes a report, so it serves only where the quicker {@link Cli#simulate}
   * cannot.
   */
  private Path simulate(String out, String... settings) {
    try {
      return Cli.simulate(folder, Cli.read(file), settings);
    } catch (RuntimeException e) {
      // The API tells a refusal from a crash.
      Simulation.load(file, settings).run(folder.resolve(out));
      throw e;
    }
  }

  /** Runs with all patches in one block. */
  Judgement judge() {
    Path run;
    try {
      run = simulate("block", ONE_THREAD, ONE_BLOCK);
    } catch (PatchworkException e) {
      return new Judgement(Judgement.Grade.REFUSED, String.valueOf(e.getMessage()));
    }
    block = Optional.of(run);
    List<String> misses = misses(run);
    return new Judgement(
        misses.isEmpty() ? Judgement.Grade.AGREED : Judgement.Grade.WRONG,
        misses.stream().limit(6).collect(joining("\n")));
  }

  private List<String> misses(Path run) {
    List<String> misses = new ArrayList<>();
    List<Map<String, Double>> points = test.model.points();
    for (int i = 0; i < points.size(); i++) {
      String label = points.get(i).isEmpty() ? "" : "at " + points.get(i) + ", ";
      Comparison comparison = new Comparison(test, method, i, run);
      comparison
          .wrongTimes()
          .map(List::of)
          .orElseGet(comparison::wrongValues)
          .forEach(miss -> misses.add(label + miss));
    }
    return misses;
  }

  /** After {@link #judge}: an actor for each patch gives the first replicates' very same rows. */
  void assertSameWithAnActorPerPatch() {
    int replicates = Math.max(1, method.replicates(test.model) / (method.hasWindow() ? 100 : 20));
    String text = coarse();
    String count = "run.replicates=" + replicates;
    Path one =
        method.hasWindow()
            ? Cli.simulate(folder, text, ONE_THREAD, ONE_BLOCK, count)
            : block.orElseThrow();
    Path actors = Cli.simulate(folder, text, ONE_THREAD, "engine.patches-per-actor=1", count);
    assertActors(one, 1);
    assertActors(actors, test.model.space.patches());
    assertSameRows(actors, one, replicates, "with an actor per patch");
  }

  /** Long steps save time where only sameness is asked. */
  private String coarse() {
    return Cli.read(file) + (method.hasWindow() ? "run.tolerance = 0.3\n" : "");
  }

  void assertSameWhenDriven() {
    DrivenReplicate.assertSameAsStraight(coarse(), folder);
  }

  /** Likewise with vector lanes. */
  void assertSameInVectorLanes() {
    int replicates = method.replicates(test.model) / (method.hasWindow() ? 100 : 10) + 1;
    assertSameRows(
        simulate("lanes", ONE_THREAD, ONE_BLOCK, "engine.lanes=on", "run.replicates=" + replicates),
        replicates,
        "in vector lanes");
  }

  /** After {@link #judge}: the run in three parts, merged, has the very same tables. */
  void assertSameInParts() {
    List<Object> merge =
        new ArrayList<>(List.of("merge", "--no-report", "--out", folder.resolve("merged")));
    for (int part = 1; part <= 3; part++) {
      merge.add(simulate("part", ONE_THREAD, ONE_BLOCK, "run.part=" + part + "/3"));
    }
    assertThat(Cli.run(merge.toArray()).code()).isZero();
    for (String table : List.of("totals.csv", "patches.csv", "summary.csv", "replicates.csv")) {
      assertThat(folder.resolve("merged").resolve(table))
          .as("%s:%n%s", table, scenario())
          .hasSameBinaryContentAs(block.orElseThrow().resolve(table));
    }
  }

  /** Multilevel splitting gives every outcome's probability, whatever it takes for progress. */
  void assertSplittingAgrees() {
    String last = List.copyOf(test.model.outcomes.keySet()).get(test.model.outcomes.size() - 1);
    int repeats = 12;
    int clones = method.hasWindow() ? 20 : 60;
    String rare =
        "run.rare={outcome=\"" + last + "\", progress=B, prune=true, clones=" + clones + "}";
    List<Row> rows =
        Cli.table(simulate("rare", ONE_THREAD, rare, "run.replicates=" + repeats), "outcomes");
    for (int i = 0; i < rows.size(); i++) {
      Expectation expected =
          test.noisy
              .get(i / (test.model.outcomes.size() + 1))
              .outcomes
              .get(rows.get(i).text("outcome"));
      if (expected != null) {
        // The larger of the repeats' own standard error and that of as many plain replicates.
        double own =
            rows.get(i).number("probability")
                * Math.log(rows.get(i).number("probability") / rows.get(i).number("low"))
                / 2.2;
        double error =
            Math.max(
                Double.isNaN(own) ? 0 : own,
                Math.sqrt((expected.variance() + 0.01) / (repeats * clones)));
        assertThat(rows.get(i).number("probability"))
            .as("%s:%n%s", rows.get(i), scenario())
            .isCloseTo(expected.mean(), within(5 * error + method.statedError() * expected.mean()));
      }
    }
  }

  private void assertSameRows(Path run, int replicates, String how) {
    assertSameRows(run, block.orElseThrow(), replicates, how);
  }

  private void assertSameRows(Path run, Path other, int replicates, String how) {
    for (String table : List.of("totals.csv", "patches.csv")) {
      assertThat(firstRows(run.resolve(table), replicates))
          .as("%s %s:%n%s", table, how, scenario())
          .isNotEmpty()
          .isEqualTo(firstRows(other.resolve(table), replicates));
    }
  }

  private static void assertActors(Path run, int actors) {
    assertThat(Cli.read(run.resolve("run.json")))
        .containsPattern("\"actors\" *: *" + actors + "\\b");
  }

  private List<String> firstRows(Path table, int replicates) {
    int column = test.model.sweep.size();
    return Cli.read(table)
        .lines()
        .skip(1)
        .filter(line -> Integer.parseInt(line.split(",", column + 2)[column]) < replicates)
        .toList();
  }

  /**
   * After {@link #judge}: the folder as a crash in the middle would leave it resumes to the very
   * same rows. Returns false if the run was over before its first checkpoint.
   */
  boolean assertSameAfterACrash() {
    int replicates = Math.min(method.replicates(test.model), 3);
    Path running = folder.resolve("running");
    Path crashed = folder.resolve("crashed");
    Simulation.load(
            file, ONE_THREAD, "output.checkpoint-every=1 ns", "run.replicates=" + replicates)
        .run(running, Cli.copyingAtFirstCheckpoint(running, crashed));
    if (!Files.exists(crashed)) {
      return false;
    }
    Cli.run(
            "resume",
            crashed,
            "--no-report",
            "--set",
            "engine.patches-per-actor=" + (method.hasWindow() ? 1000 : 2))
        .succeeded();
    assertSameRows(crashed, replicates, "after a crash");
    return true;
  }
}
