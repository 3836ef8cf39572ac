package dev.patchwork.dynamics.rejection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.dynamics.exact.RandomScenarios;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the contract suite leaves: independence of the layout, awkward formulas, and messages. */
class RejectionTest {
  /** Makes a model large, so that it gets brackets. */
  private static final String IDLE_REACTIONS =
      IntStream.range(0, 33)
          .mapToObj(i -> "reactions += { name = idle" + i + ", equation = \"A -> 0\", rate = 0 }\n")
          .collect(Collectors.joining());

  @TempDir Path dir;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("oracle.cases", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void nothingButTheSeedChangesTheTrajectory(int seed) {
    RandomScenarios random = new RandomScenarios(seed);
    ScenarioSource small = random.source();
    ScenarioSource source =
        new ScenarioSource(small.text() + (seed % 2 == 0 ? IDLE_REACTIONS : ""), small.files());
    double until = ScenarioLoader.load("random", source, List.of()).until();
    boolean split = seed % 3 == 2 && until < 10;
    Set<List<Object>> results = new HashSet<>();
    for (int perActor : new int[] {10_000, 1, random.between(2, 200)}) {
      List<String> settings =
          new ArrayList<>(
              List.of("run.algorithm=rejection", "engine.patches-per-actor=" + perActor));
      settings.add("engine.threads=" + random.between(1, 3));
      settings.add("run.method=" + (split ? "split" : "exact"));
      settings.add("run.window=" + (split ? 0.02 : until / (1 << random.between(0, 8))));
      settings.add("run.every=" + until / random.between(1, 7));
      settings.add("output.events=" + (random.between(0, 1) == 0 ? "all" : "[1]"));
      settings.add(
          seed % 4 < 2 ? "outcomes=[{name=met, when=\"C == 5 || C == 14\"}]" : "outcomes=[]");
      RunFolder folder = RunFolder.numbered(dir, "run");
      if (perActor == 1 && seed % 4 >= 2) {
        // Through a checkpoint.
        settings.add("run.until=" + NumberText.exact(until - 1.75));
        Experiment.run(
            trials(source, settings), folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
        settings.add("run.until=" + NumberText.exact(until));
        Resumption.resume(
            trials(source, settings), folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
      } else {
        Experiment.run(
            trials(source, settings), folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
      }
      results.add(ending(folder));
    }
    assertThat(results).as(small.text()).hasSize(1);
  }

  private static Trials trials(ScenarioSource source, List<String> settings) {
    return new Trials(ScenarioLoader.load("random", source, settings));
  }

  private static List<Object> ending(RunFolder folder) {
    List<String> totals = Cli.read(folder.file(RunFolder.TOTALS)).lines().toList();
    try (Stream<PatchEvent> events = Results.open(folder.path()).events(1)) {
      return List.of(
          totals.get(totals.size() - 1),
          folder.info().events(),
          events.map(e -> List.of(e.time(), e.name(), e.count("A"), e.count("C"))).toList());
    }
  }

  /** A birth and death chain has the stationary law p(n + 1) / p(n) = birth(n) / death(n + 1). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "if(A < 40, 60, 5) | A",
        "max(0, 90 - 2 * A) * if((A - 30) / (A - 30) > 0, 1, 2) | A",
        "30 + 25 * (floor(A / 2) == A / 2) | A * (A - 1) / 40",
        "80 / (1 + (A / 30)^8) | exp(A / 9) - 1",
        "900 / (abs(A - 30) + 3) | A^2 / (A + 1)"
      })
  void awkwardFormulasGiveTheirStationaryMean(String birth, String death) {
    String scenario =
        """
        species = [A], initial.A = 30, run { until = 12, replicates = 300, seed = 1, algorithm = rejection }
        reactions = [{ equation = "0 -> A", propensity = "%s" }, { equation = "A -> 0", propensity = "%s" }]
        """
            .formatted(birth, death);
    List<Reaction> laws =
        ((ReactionNetwork)
                Layered.load("chain", new ScenarioSource(scenario, Map.of()), List.of())
                    .population())
            .reactions();
    double weight = 1;
    double[] sums = new double[3];
    for (int n = 1; n < 150; n++) {
      for (int power = 0; power < sums.length; power++) {
        sums[power] += weight * Math.pow(n, power);
      }
      weight *=
          laws.get(0).propensity().evaluate(new double[] {n}, 0, sums)
              / laws.get(1).propensity().evaluate(new double[] {n + 1}, 0, sums);
    }
    double mean = sums[1] / sums[0];
    double error = Math.sqrt((sums[2] / sums[0] - mean * mean) / 300);
    for (String more : List.of("", IDLE_REACTIONS)) {
      double simulated =
          Cli.table(Cli.simulate(dir, scenario + more), "totals").stream()
              .filter(row -> row.number("time") > 0)
              .mapToDouble(row -> row.number("A"))
              .average()
              .orElseThrow();
      assertThat(simulated).isCloseTo(mean, within(4 * error));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRateThatVanishesInsideABracketEndsTheReplicate(boolean large) {
    Path run =
        Cli.simulate(
            dir,
            """
            species = [A], initial.A = 1000, reactions = [{ equation = "A -> 0", propensity = "A > 937" }]
            outcomes = [{ name = never, when = "A == 0" }], run { seed = 1, algorithm = rejection }
            """
                + (large ? IDLE_REACTIONS : ""),
            "output.events=all");
    Row last = Cli.table(run, "totals").get(1);
    assertThat(last.number("A")).isEqualTo(937);
    assertThat(RunFolder.open(run).info().events()).isEqualTo(63);
    try (Stream<PatchEvent> events = Results.open(run).events(0)) {
      assertThat(events.mapToDouble(PatchEvent::time).max()).hasValue(last.number("time"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1010.5 - A | has propensity -0.5",
        "if(A == 1013, 0 / (A - 1013), 1) | has propensity NaN",
        "1 / abs(A - 1013) | has propensity Inf",
        "1 | max-count"
      })
  void aFaultInsideABracketIsFound(String law, String message) {
    String scenario =
        """
        species = [A], initial.A = 1000, run { until = 1e5, max-count = 1020, algorithm = rejection }
        reactions = [{ equation = "0 -> A", propensity = "%s" }]
        """
            .formatted(law);
    for (String more : List.of("", IDLE_REACTIONS)) {
      assertThatThrownBy(() -> Cli.simulate(dir, scenario + more)).hasMessageContaining(message);
    }
  }

  @Test
  void itIsSuggestedForManyReactionsAtHighCounts() {
    StringBuilder ring = new StringBuilder("run.until = 0.01, parameters.n = 200\n");
    for (int s = 0; s < 40; s++) {
      ring.append(
          "species += S%1$d, initial.S%1$d = n, reactions += { equation = \"S%1$d -> S%2$d\", rate = 1 }\n"
              .formatted(s, (s + 1) % 40));
    }
    Path file = Cli.write(dir, ring.toString());
    String hint = "Hint: run.algorithm = rejection";
    assertThat(Cli.run("check", file).succeeded()).contains(hint);
    assertThat(Cli.run("run", file, "--out", dir.resolve("ring")).succeeded()).contains(hint);
    assertThat(Cli.run("check", file, "--set", "parameters.n=2").succeeded()).doesNotContain(hint);
    assertThat(Cli.run("check", file, "--set", "run.algorithm=rejection").succeeded())
        .contains("algorithm rejection")
        .doesNotContain(hint);
    assertThat(Cli.run("check", "scenarios/quick-start.conf").succeeded()).doesNotContain(hint);
    assertThat(
            Cli.run("check", file, "--set", "run.algorithm=rejection", "--set", "run.method=ode")
                .err())
        .contains("run.algorithm", "method ode has none");
  }
}
