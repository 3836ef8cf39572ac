package dev.patchwork.dynamics.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OracleTest {
  @TempDir Path dir;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("oracle.cases", 50));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void exactIsTheSerialTrajectoryBitForBit(int seed) {
    RandomScenarios random = new RandomScenarios(seed);
    compareWithOracle(seed, random, random.source());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void soItIsWherePatchesActOnTheirNeighbours(int seed) {
    RandomScenarios random = new RandomScenarios(1000 + seed);
    compareWithOracle(seed, random, random.linkedSource(true));
  }

  private void compareWithOracle(int seed, RandomScenarios random, ScenarioSource source) {
    List<String> model = new ArrayList<>();
    Scenario scenario = ScenarioLoader.load("random", source, model);
    int patches = scenario.space().patches();
    if (seed % 3 == 0) {
      // An outcome that the run passes through, perhaps only briefly.
      SerialOracle preview =
          new SerialOracle(
              ScenarioLoader.load(
                  "random",
                  source,
                  List.of("run.until=" + NumberText.exact(scenario.until() - 2))));
      preview.run();
      double sum =
          IntStream.range(0, patches)
              .mapToDouble(p -> preview.count(p, 0) + 2 * preview.count(p, 1))
              .sum();
      model.add("outcomes=[{name=met, when=\"A + 2 * B == " + sum + "\"}]");
    }
    SerialOracle oracle = new SerialOracle(ScenarioLoader.load("random", source, model));
    oracle.run();

    for (int perActor : new int[] {patches, 1, random.between(2, patches)}) {
      int watched = random.between(0, patches - 1);
      List<String> settings = new ArrayList<>(model);
      settings.add(
          "engine={ threads = "
              + random.between(1, 4)
              + ", patches-per-actor = "
              + perActor
              + " }");
      settings.add("run.window=" + scenario.until() / (1 << random.between(0, 8)));
      settings.add("run.every=" + scenario.until() / random.between(1, 7));
      settings.add("output.events=" + (random.between(0, 1) == 0 ? "all" : "[" + watched + "]"));
      Path folder = simulate(source, settings);

      List<Row> rows = Cli.table(folder, "patches");
      for (Row row : rows.subList(rows.size() - patches, rows.size())) {
        int patch = (int) row.number("patch");
        assertThat(List.of(row.number("time"), row.number("A"), row.number("B"), row.number("C")))
            .as("%s%n%s", source.text(), settings)
            .containsExactly(
                oracle.time,
                oracle.count(patch, 0),
                oracle.count(patch, 1),
                oracle.count(patch, 2));
      }
      assertThat(history(folder, watched)).isEqualTo(oracle.histories.get(watched));
      assertThat(RunFolder.open(folder).info().events()).isEqualTo(oracle.events);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5, 6, 7, 8, 10, 11, 12, 13, 15, 16, 17, 18})
  void splitIsTheSameForEveryLayout(int seed) {
    RandomScenarios random = new RandomScenarios(seed);
    ScenarioSource source = seed % 3 == 1 ? random.linkedSource(false) : random.source();
    Set<List<Object>> results = new HashSet<>();
    for (int perActor : new int[] {10_000, 1, random.between(2, 5)}) {
      List<String> settings =
          new ArrayList<>(
              List.of(
                  "run.method=split",
                  "run.window=0.01",
                  "run.until=1.5",
                  "output.patches-every=0.5"));
      settings.add(
          "engine={ threads = "
              + random.between(1, 4)
              + ", patches-per-actor = "
              + perActor
              + " }");
      settings.add("run.every=" + random.between(1, 9) / 23.0);
      settings.add("output.events=" + (perActor == 1 ? "all" : "[1]"));
      settings.addAll(
          seed % 2 == 0 ? List.of("outcomes=[{name=met, when=\"C == 5 || C == 14\"}]") : List.of());
      Path folder = simulate(source, settings);
      results.add(
          List.of(
              Cli.read(folder.resolve("patches.csv")),
              history(folder, 1),
              RunFolder.open(folder).info().events()));
    }
    assertThat(results).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void simplifiedRatesAreTheUsersRates(int seed) {
    Scenario scenario =
        ScenarioLoader.load(
            "random", new RandomScenarios(seed).source(), List.of("parameters.on=1.1"));
    PointModel pointModel = scenario.at(0);
    KernelModel model = new KernelModel(TrialSetup.of(pointModel));
    double[] state = new double[model.cacheSlot];
    pointModel.initialise(1, state, 0);
    System.arraycopy(new double[] {3 + seed, 5, 11}, 0, state, 0, 3);
    state[model.outflowSlot] = 2.5;
    for (int k = 0; k < model.channels.size(); k++) {
      int mover = k < model.reactions ? 0 : model.movers[k - model.reactions];
      double expected =
          k < model.reactions
              ? pointModel.evaluate(model.network.reactions().get(k).propensity(), 1, 0, state, 0)
              : 2.5
                  * state[mover]
                  * pointModel.evaluate(scenario.model().movement().get(mover), 1, 0, state, 0);
      assertThat(model.channels.get(k).rate().evaluate(state, 0, model.constants))
          .isCloseTo(expected, within(1e-14 * expected));
    }
  }

  private Path simulate(ScenarioSource source, List<String> settings) {
    RunFolder folder = RunFolder.numbered(dir, "run");
    Experiment.run(
        new Trials(ScenarioLoader.load("random", source, settings)),
        folder,
        CoordinatorPoolFactory::local,
        RunMonitor.SILENT);
    return folder.path();
  }

  private static List<String> history(Path folder, int patch) {
    try (Stream<PatchEvent> events = Results.open(folder).events(patch)) {
      return events
          .map(
              e ->
                  SerialOracle.line(
                      e.time(),
                      e.kind(),
                      e.name(),
                      e.neighbour().orElse(-1),
                      new double[] {e.count("A"), e.count("B"), e.count("C")}))
          .toList();
    }
  }
}
