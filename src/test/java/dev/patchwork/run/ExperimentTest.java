package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.LocalCoordinatorPool;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.statistics.ConfidenceInterval;
import dev.patchwork.scenario.Examples;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected probabilities are exact solutions of the backward master equation. */
class ExperimentTest {
  private static final String WALK =
      """
      species = [X], initial.X = 2, parameters { up = 1, down = 1 }
      reactions = [{ name = up, equation = "X -> 2 X", rate = up }, { equation = "X -> 0", rate = down }]
      outcomes = [{ name = "=high", when = "X == 10" }, { name = lost, when = "X == 0" }
                  { name = tied, when = "X > 9" }]
      run { replicates = 3000, seed = 1 }
      """;

  @TempDir Path dir;

  @Test
  @Tag("slow")
  void invasionOfOnePatch() {
    Path run =
        Cli.simulate(
            dir,
            Examples.text("fig2-cost-and-production"),
            "sweep={ cost = [0, 0.02, 0.06, 0.08], p = [1e-4] }",
            "run.replicates=20000");
    double[] exact = {
      0.034483, 0.007519, 0.026493, 0.009863, 0.014586, 0.016052, 0.010481, 0.019660
    };
    List<Row> rows = Cli.table(run, "invasion");
    assertThat(rows).hasSize(8);
    assertThat(String.join(",", rows.get(0).columns()))
        .isEqualTo("cost,p,mutant,resident,count,runs,probability,low,high,theory");
    for (int i = 0; i < 8; i++) {
      Statistics.assertProbability(rows.get(i), exact[i]);
    }
    assertThat(Cli.read(run.resolve("totals.csv")))
        .contains("\n0.02,0.0001,X,Y,0,0,1,28,0\n", "\n0.02,0.0001,Y,X,0,0,130,1,6\n");
  }

  @ParameterizedTest
  @CsvSource({
    "far-from-stationary, 0.5, 0.435975, 0.316351, 0.264015",
    "lotka-volterra, 0.5, 0.420831, 0.572504, 0.482440"
  })
  @Tag("slow")
  void competition(String example, double a, double b, double c, double d) {
    List<Row> rows =
        Cli.table(Cli.simulate(dir, Examples.text(example), "run.replicates=4000"), "outcomes");
    double[] exact = {a, b, c, d};
    for (int point = 0; point < 4; point++) {
      Statistics.assertProbability(rows.get(3 * point), exact[point]);
    }
  }

  @Test
  void theFirstListedOutcomeWinsATieAndNamesStayText() {
    Path run = Cli.simulate(dir, WALK);
    Statistics.assertProbability(Cli.table(run, "outcomes").get(0), 0.2);
    assertThat(Cli.read(run.resolve("outcomes.csv")))
        .startsWith("outcome,count,runs,probability,low,high,mean_time\n'=high,")
        .contains("\ntied,0,3000,0,0,0.0012288", "\nundecided,0,");
  }

  @Test
  void clopperPearson() {
    assertThat(ConfidenceInterval.of(0, 20).high())
        .isCloseTo(1 - Math.pow(0.025, 0.05), within(1e-10));
    assertThat(ConfidenceInterval.of(20, 20).low()).isCloseTo(Math.pow(0.025, 0.05), within(1e-10));
    assertThat(ConfidenceInterval.of(1, 1_000_000).low())
        .isCloseTo(-Math.expm1(Math.log(0.975) / 1e6), within(1e-15));
    assertThat(ConfidenceInterval.of(5, 10).low()).isCloseTo(0.187086, within(1e-6));
    assertThat(ConfidenceInterval.of(5, 10).high()).isCloseTo(0.812914, within(1e-6));
  }

  @Test
  void precisionStopsAtTheSameReplicateOnAnyThreads() {
    Set<String> results = new HashSet<>();
    for (int threads : new int[] {1, 2, 5}) {
      Path run =
          Cli.simulate(
              dir,
              WALK,
              "run={ precision = 0.03, replicates = 1000000, every = 1 }",
              "sweep.up=[0.7, 1]",
              "engine.threads=" + threads);
      results.add(
          Stream.of("totals", "summary", "outcomes")
              .map(t -> Cli.read(run.resolve(t + ".csv")))
              .collect(Collectors.joining()));
      for (Row row : Cli.table(run, "outcomes")) {
        assertThat(row.number("high") - row.number("low"))
            .isLessThan(0.03)
            .isGreaterThan(row.text("outcome").equals("lost") ? 0.028 : 0);
      }
    }
    assertThat(results).hasSize(1);
  }

  @Test
  void aFailureNamesItsPointAndKeepsWhatIsFinished() {
    Path out = dir.resolve("out");
    Cli cli =
        Cli.attempt(
            dir, out, WALK.replace("rate = up", "propensity = \"up * X\""), "sweep.up=[1, -1, 2]");
    assertThat(cli.code()).isEqualTo(1);
    assertThat(cli.err()).contains("at up = -1, replicate 0: reaction 'up' has propensity -2");
    assertThat(Cli.table(out, "outcomes")).hasSize(4).allMatch(row -> row.number("up") == 1);
    assertThat(Cli.table(out, "totals")).hasSize(6000);
  }

  @Test
  void anInvasionPrintsItsResidentsAndVerdictOrWhyItCannotStart() {
    String scenario = Examples.text("fig2-cost-and-production");
    String out =
        Cli.attempt(
                dir,
                dir.resolve("a"),
                scenario,
                "parameters={cost=0, p=1e-4}",
                "run.replicates=3000")
            .succeeded();
    assertThat(out).contains("X = 132, Y = 0, Q = 7", "X is fitter than Y.");
    assertThat(
            Cli.attempt(
                    dir,
                    dir.resolve("b"),
                    scenario,
                    "parameters={cost=0, p=1e-4}",
                    "run.replicates=5")
                .succeeded())
        .contains("cannot tell yet");
    Cli unbounded = Cli.attempt(dir, dir.resolve("c"), scenario, "parameters={cost=0, p=2e-4}");
    assertThat(unbounded.code()).isEqualTo(2);
    assertThat(unbounded.err()).contains("stationary");
    assertThat(dir.resolve("c")).doesNotExist();
  }

  @ParameterizedTest
  @Timeout(30)
  @ValueSource(ints = {1, 4})
  void aFailingActorEndsTheRunWithItsCause(int perActor) {
    Trials trials =
        new Trials(
            Layered.load(
                "walk",
                new ScenarioSource(WALK, Map.of()),
                List.of("space={lattice=square, size=[4]}")));
    // Patch actors get patches that the space lacks, and a runner that hosts its block gets a
    // listener that breaks.
    Optional<BlockLayout> layout =
        Optional.of(BlockLayout.of(new CompleteGraph(9), 1)).filter(unused -> perActor == 1);
    AtomicInteger calls = new AtomicInteger();
    CoordinatorPoolFactory site =
        (unused, listener) ->
            new LocalCoordinatorPool(
                trials,
                layout,
                2,
                2,
                new CoordinatorPool.Listener() {
                  @Override
                  public void delivered(int coordinator, ObservationChunk chunk) {
                    if (layout.isEmpty() && !chunk.last() && calls.incrementAndGet() <= 2) {
                      throw new StackOverflowError("broken on purpose");
                    }
                    listener.delivered(coordinator, chunk);
                  }

                  @Override
                  public void broke(String cause) {
                    listener.broke(cause);
                  }

                  @Override
                  public void lost(String notice) {
                    listener.lost(notice);
                  }
                });
    assertThatThrownBy(
            () -> Experiment.run(trials, RunFolder.numbered(dir, "run"), site, RunMonitor.SILENT))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining(layout.isEmpty() ? "broken on purpose" : "internal error");
  }
}
