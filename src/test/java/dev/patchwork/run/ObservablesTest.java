package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.model.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObservablesTest {
  private static final String LINE =
      """
      species = [A, B], parameters.k = 1, formulas.N = "A + B"
      space { size = [6], boundary = reflecting }, run { until = 30, seed = 2 }
      """;

  private static final String SPREAD =
      LINE
          + """
      reactions = [{ equation = "A -> 2 A", propensity = "A * max(0, 1 - N / 9)" }, { equation = "A -> B", rate = 0.2 }]
      movement.A = 0.3, initial.A = "if(patch == 0, 8, 0)", reactions += { equation = "B -> 0", rate = 1 }
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void totalsAndSumsOverPatches(String method) {
    Path run =
        Cli.simulate(
            dir,
            LINE
                + """
            initial { A = "if(patch < 3, patch + 1, 0)", B = "patch < 2" }, patches = [{ where = "patch == 1", parameters.k = 10 }]
            observables {
              share = "B / N", occupied = "average(N > 0)", local = "average(B / N)", gap = "total(B / N)"
              N = N, weighted = "total(k * A) + time", twice = "2 * share", corner = "total(if(column == 2, A, 0))"
            }
            """,
            "run.window=1",
            "run.method=" + method);
    assertThat(Cli.read(run.resolve("totals.csv")))
        .startsWith("replicate,time,A,B,share,occupied,local,gap,N,weighted,twice,corner\n")
        .endsWith("0,30,6,2,0.25,0.5," + (0.5 + 1 / 3.0) / 3 + ",,8,54,0.5,3\n");
  }

  @Test
  void whatIsUndefinedMeetsNoConditionInsideAnObservableEither() {
    Path run =
        Cli.simulate(
            dir,
            LINE
                + """
            initial.A = "patch < 3", outcomes = [{ when = q }, { when = "p != 1" }, { when = "!(p > 0)" }]
            observables {
              p = "B / B", q = "p != 1", r = "if(p != 0, 1, 2)", pure = "average(A / N == 1)"
              mixed = "total(A / N != 1)", either = "p > 0 || A > 0"
            }
            """);
    assertThat(Cli.read(run.resolve("totals.csv"))).endsWith("0,30,3,0,,0,2,0.5,0,1\n");
  }

  @Test
  void anUndefinedObservableIsLeftOutOfMeansAndMeetsNoCondition() {
    String scenario =
        """
        species = [A], initial.A = 1, reactions = [{ equation = "A -> 0", rate = 1 }], observables.one = "A / A"
        outcomes = [{ when = "one != 1" }, { when = "!(one > 0)" }, { when = "if(one, 0, 0) || one - 1" }]
        run { until = 1, replicates = 50, seed = 1 }
        """;
    Path run = Cli.simulate(dir, scenario);
    Row end = Statistics.last(run, "summary");
    assertThat(end.number("A_mean")).isBetween(0.1, 0.9);
    assertThat(List.of(end.number("runs"), end.number("one_mean"), end.number("one_sd")))
        .containsExactly(50.0, 1.0, 0.0);
  }

  /** The event log of a run without the outcome tells when it first holds. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "exact | interventions = []",
        "split | interventions = []",
        "exact | run.algorithm = rejection",
        "exact | interventions = [{ when = \"A >= 5 && B >= 1\", set.B = 0 }]",
        "split | interventions = [{ when = \"A >= 5 && B >= 1\", set.B = 0 }]"
      })
  void anOutcomeOnASumStopsAtTheDecidingEventInAnyLayout(String method, String more) {
    String scenario = SPREAD + more + "\nrun { window = 0.25, method = " + method + " }\n";
    // Split hops once in a window wherever an outcome reads a sum, so this run has one that never
    // holds.
    Results free =
        Results.open(
            Cli.simulate(
                dir, scenario, "output.events=all", "outcomes=[{when=\"total(A * patch) < 0\"}]"));
    Map<String, ToDoubleBiFunction<Integer, PatchEvent>> terms =
        Map.of(
            "total(if(patch == 4, A, 0)) > 0", (patch, e) -> patch == 4 ? e.count("A") : 0,
            "total(A / 7 * (patch > 1)) > 1.5", (patch, e) -> patch > 1 ? e.count("A") / 7 : 0,
            "total(A >= 5 && B >= 1) > 0",
                (patch, e) -> e.count("A") >= 5 && e.count("B") >= 1 ? 1 : 0);
    terms.forEach(
        (condition, term) -> {
          double level = condition.endsWith("1.5") ? 1.5 : 0;
          if (method.equals("split") && condition.contains("B >= 1")) {
            // Its log shows the states between departure and landing, which are never judged.
            term =
                (patch, e) ->
                    e.kind().equals("departure") ? 0 : terms.get(condition).applyAsDouble(patch, e);
          }
          double expected = firstAbove(free, term, level, condition.contains("B >= 1"));
          for (int perActor : new int[] {6, 1, 2}) {
            Path run =
                Cli.simulate(
                    dir,
                    scenario,
                    "outcomes=[{name=met, when=\"" + condition + "\"}]",
                    "engine.patches-per-actor=" + perActor);
            assertThat(Statistics.last(run, "totals").number("time"))
                .as("%s, %d", condition, perActor)
                .isEqualTo(expected);
            assertThat(Cli.table(run, "outcomes").get(0).number("count")).isEqualTo(1);
          }
        });
  }

  /** With {@code briefly}, a state counts even if another follows at the same time. */
  private static double firstAbove(
      Results run, ToDoubleBiFunction<Integer, PatchEvent> term, double level, boolean briefly) {
    List<double[]> changes = new ArrayList<>();
    for (int patch = 0; patch < 6; patch++) {
      int at = patch;
      try (Stream<PatchEvent> events = run.events(patch)) {
        events.forEach(
            event -> changes.add(new double[] {event.time(), at, term.applyAsDouble(at, event)}));
      }
    }
    changes.sort(Comparator.comparingDouble(change -> change[0]));
    double[] shares = new double[6];
    for (int i = 0; i < changes.size(); i++) {
      double[] change = changes.get(i);
      shares[(int) change[1]] = change[2];
      boolean lasts = i + 1 == changes.size() || changes.get(i + 1)[0] > change[0];
      if ((briefly || lasts) && Arrays.stream(shares).sum() > level) {
        return change[0];
      }
    }
    throw new AssertionError("the condition never holds");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 6})
  void underOdeItStopsAtTheCrossing(int patches) {
    Path run =
        Cli.simulate(
            dir,
            LINE
                + """
            reactions = [{ equation = "A -> 2 A", rate = 1 }], initial.A = 1
            outcomes = [{ when = "total(if(patch == 0, A^2, 0)) + sin(total(A) - A) >= 100" }]
            """,
            "run.method=ode",
            "space.size=[" + patches + "]");
    assertThat(Statistics.last(run, "totals").number("time")).isCloseTo(Math.log(10), within(1e-6));
  }

  @Test
  void migrantsAloneCanMeetAnOutcome() {
    Path run =
        Cli.simulate(
            dir,
            LINE
                + """
            movement.A = 1, initial.A = "patch == 0", outcomes = [{ name = across, when = "total(A * (patch == 5)) == 1" }]
            """,
            "run.until=null");
    assertThat(Cli.table(run, "outcomes").get(0).number("count")).isEqualTo(1);
  }

  @Test
  void theLotteryHasThemBesideItsTraits() {
    String scenario =
        """
        lottery { territories = 50, types = [{ name = T, b = 2, c = 1, d = 0.2 }] }
        space.size = [4], initial.T = "10 * (patch < 3)", run { until = 3, seed = 1 }
        """;
    Path run = Cli.simulate(dir, scenario + "observables.occupied = \"average(T > 0)\"");
    assertThat(Statistics.last(run, "totals").number("occupied")).isEqualTo(0.75);
    assertThat(run.resolve("traits.csv"))
        .hasSameBinaryContentAs(Cli.simulate(dir, scenario).resolve("traits.csv"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          initial.A = N | uses the formula 'N', but cannot depend on the count 'A'
          formulas.f = "time", initial.X = f | uses the formula 'f', but cannot depend on time
          formulas { f = g, g = k }, parameters.k = f | defined through itself
          formulas.k = 2 | already the name of a parameter
          observables.A = 1 | already the name of a species
          observables.x = "A * column" | only inside total
          observables.x = "k", patches = [{ parameters.k = 2 }] | differs by patch
          observables.x = "total(A * time)", outcomes = [{ when = "x > 1" }] | cannot depend on time
          observables.x = A, movement = x | cannot use the observable 'x'
          movement = "total(A)" | only observables and outcomes
          observables.x = "total(A - average(A))" | cannot hold another
          observables.replicate = 1 | collide
          """)
  void whatHasNoMeaningIsRefused(String line, String message) {
    assertThatThrownBy(() -> Cli.simulate(dir, LINE + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void newFunctionsAndAUsersOwnPi() {
    String observed =
        "observables { a = \"mod(-1, 3)\", b = \"log10(1000)\", c = \"cos(pi) + tan(0) + tanh(0) + sin(0)\" }\n";
    assertThat(Cli.read(Cli.simulate(dir, LINE + observed).resolve("totals.csv")))
        .endsWith(",2,3,-1\n");
    assertThat(
            Cli.read(
                Cli.simulate(dir, LINE + observed + "parameters.pi = 0").resolve("totals.csv")))
        .endsWith(",2,3,1\n");
  }
}
