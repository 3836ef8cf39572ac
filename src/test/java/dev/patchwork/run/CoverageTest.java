package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Over many independent copies of an experiment, its 95% intervals hold the exact value. */
class CoverageTest {
  private static final int COPIES = 150;

  /** The lone resident dies at rate 3 or 0.01, and the mutant B takes over if it outlives it. */
  private static final String DRAWN_RESIDENT =
      """
      draws.frail = "binomial(1, 0.5)"
      species = [A, B], initial.A = 1
      reactions = [{ equation = "A -> 0", rate = "if(frail, 3, 0.01)" }, { equation = "B -> 0", rate = 1 }]
      invasion { types = [A, B], burn-in = 1 }
      """;

  /** From an adult p = 1/3 + s/3, and from a seed s = 1/2 + p/2, so p = 3/5. */
  private static final String SEED_BANK =
      """
      species = [A, B, Seed], initial.A = 1
      reactions = [
        { equation = "A -> 0", rate = 1 }, { equation = "B -> 0", rate = 1 }
        { equation = "B -> Seed", rate = 1 }, { equation = "Seed -> B", rate = 1 }
      ]
      invasion { types = [A, B], burn-in = 0.1 }
      """;

  private static final String BAD_YEAR =
      """
      draws.bad = "binomial(1, 0.1)"
      species = [X], initial.X = 1
      reactions = [{ equation = "X -> 2 X", rate = "if(bad, 1.5, 1)" }, { equation = "X -> 0", rate = 2 }]
      outcomes = [{ name = lost, when = "X == 0" }, { name = high, when = "X >= 7" }]
      """;

  private static final String WALK =
      """
    species = [X], initial.X = 1
    reactions = [{ equation = "X -> 2 X", rate = 1 }, { equation = "X -> 0", rate = 2 }]
    outcomes = [{ name = lost, when = "X + Y == 0" }, { name = high, when = "X + Y >= 26" }]
    run { rare { outcome = high, progress = "X + Y" }, seed = 1 }
    """;

  private static final String PLAIN = "run.replicates = 200";
  private static final String RARE = "run { rare.clones = 40, replicates = 20 }";

  @TempDir Path dir;

  static Stream<Arguments> experiments() {
    double frail = Math.exp(-3);
    double hardy = Math.exp(-0.01);
    double outlives = (frail * 3 / 4 + hardy * 0.01 / 1.01) / (frail + hardy);
    double high = 0.9 * ruin(2) + 0.1 * ruin(2 / 1.5);
    return Stream.of(
        Arguments.of(DRAWN_RESIDENT + PLAIN, outlives),
        Arguments.of(DRAWN_RESIDENT + RARE, outlives),
        Arguments.of(SEED_BANK + PLAIN, 0.6),
        Arguments.of(SEED_BANK + RARE, 0.6),
        Arguments.of(BAD_YEAR + "run.replicates = 600", high),
        Arguments.of(BAD_YEAR + RARE + ", run.rare { outcome = high, progress = X }", high));
  }

  /** The X live for one time unit in all, and so have a chance of 1e-6 to bring about the jump. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "species += Y, reactions += { equation = \"X -> X + Y\", name = jump, rate = 1e-6 }, reactions += { equation = \"Y -> 2 Y\", rate = 2 }",
        "parameters.Y = 0, reactions += { equation = \"X -> 30 X\", name = jump, rate = 1e-6 }",
        "environment { species = [Y], reactions = [{ equation = \"0 -> 30 Y\", name = jump, rate = \"1e-6 / log(2)\" }] }"
      })
  void anIntervalHoldsTheRouteThatNoTrajectoryTakes(String jump) {
    int copies = 40;
    Path run =
        Cli.simulate(
            dir,
            WALK
                + jump
                + "\nrun { replicates = 20, rare.clones = 64 }, parameters.copy = 0, sweep.copy { from = 1, to = %d, steps = %<d }"
                    .formatted(copies));
    List<Row> rows =
        Cli.table(run, "outcomes").stream()
            .filter(row -> row.text("outcome").equals("high"))
            .toList();
    // The walk's own route adds 2^-26.
    double exact = 1e-6 + 0x1p-26;
    double covered =
        rows.stream()
            .filter(row -> row.number("low") <= exact && exact <= row.number("high"))
            .count();
    Statistics.assertNear(covered / copies, 0.95, Math.sqrt(0.95 * 0.05 / copies));
    assertThat(rows.stream().mapToDouble(row -> row.number("high")).sorted().toArray()[copies / 2])
        .isLessThan(2 * exact);
    assertThat(Results.open(run).warnings())
        .anyMatch(warning -> warning.contains("'jump' fires too seldom"));
  }

  @Test
  void aSeldomReactionThatLeadsNowhereNewWidensNothing() {
    Path run =
        Cli.simulate(
            dir,
            WALK
                + "parameters.Y = 0, species += Dead, reactions += { equation = \"2 X -> X + Dead\", rate = 1e-7 }");
    assertThat(Cli.table(run, "outcomes").get(1).number("high")).isBetween(0x1p-27, 0x1p-25);
    assertThat(Results.open(run).warnings()).isEmpty();
  }

  /** Of reaching 7 from 1, with so many deaths to a birth. */
  private static double ruin(double ratio) {
    return (ratio - 1) / (Math.pow(ratio, 7) - 1);
  }

  @ParameterizedTest
  @MethodSource("experiments")
  void intervalsHoldTheExactValue(String scenario, double exact) {
    Path run =
        Cli.simulate(
            dir,
            scenario
                + "\nrun.seed = 1, parameters.copy = 0, sweep.copy { from = 1, to = %d, steps = %<d }"
                    .formatted(COPIES));
    boolean invasion = scenario.contains("invasion");
    List<Row> rows =
        Cli.table(run, invasion ? "invasion" : "outcomes").stream()
            .filter(
                row ->
                    invasion ? row.text("mutant").equals("B") : row.text("outcome").equals("high"))
            .toList();
    assertThat(rows).hasSize(COPIES);
    double covered =
        rows.stream()
            .filter(row -> row.number("low") <= exact && exact <= row.number("high"))
            .count();
    Statistics.assertNear(covered / COPIES, 0.95, Math.sqrt(0.95 * 0.05 / COPIES));
    double[] estimates = rows.stream().mapToDouble(row -> row.number("probability")).toArray();
    Statistics.assertNear(
        DoubleStream.of(estimates).average().orElseThrow(),
        exact,
        Math.sqrt(DoubleStream.of(estimates).map(p -> (p - exact) * (p - exact)).sum()) / COPIES);
  }
}
