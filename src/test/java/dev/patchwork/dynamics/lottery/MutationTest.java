package dev.patchwork.dynamics.lottery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class MutationTest {
  /** A million recruits in each generation, all from annual parents. */
  private static final String ANNUALS =
      """
      lottery { territories = 2000000, types = [{ name = A, b = 1000, c = 2, d = 1 }] }
      initial.A = 1000000
      """;

  @Test
  void eachTraitStepsUpOrDownIndependently() {
    LotteryDriver driver =
        new LotteryDriver(
                ANNUALS
                    + "lottery.mutation { b { rate = 0.2, step = 1 }, c { rate = 0.4, step = 3 }, d { rate = 0.1, step = 1 } }")
            .run(1);
    // Means of the factors (2, 1/2), (4, 1/4) and (1, 1/2), within four standard errors.
    assertThat(driver.trait("b_mean") / 1000).isCloseTo(0.8 + 0.1 * 2.5, within(4 * 0.35e-3));
    assertThat(driver.trait("c_mean") / 2).isCloseTo(0.6 + 0.2 * 4.25, within(4 * 1.31e-3));
    assertThat(driver.trait("d_mean")).isCloseTo(1 - 0.05 * 0.5, within(4 * 0.11e-3));
    assertThat(driver.trait("variants")).isEqualTo(3 * 3 * 2);
    assertThat(driver.counts(0)).containsExactly(1_000_000);
  }

  @Test
  void extinctVariantsAreDropped() {
    LotteryDriver driver =
        new LotteryDriver(
            """
            lottery { territories = 100, types = [{ name = A, b = 5, c = 1, d = 0.5 }] }
            lottery.mutation.c { rate = u, step = 0.1 }, parameters.u = 0.5, initial.A = 50
            interventions = [{ name = stop, at = 100, set.u = 0 }]
            """);
    assertThat(driver.run(100).trait("variants")).isGreaterThan(3);
    assertThat(driver.run(3000).trait("variants")).isEqualTo(1);
    assertThat(driver.trait("c_mean")).isGreaterThan(1);
  }

  @Test
  void aCullTakesARandomSampleAndNewcomersAreFounders() {
    LotteryDriver driver =
        new LotteryDriver(
            ANNUALS
                + """
                lottery.mutation.c { rate = 1, step = 3 }
                interventions = [{ name = cull, at = 1, set.A = 10000 }, { name = add, at = 1, set.A = "2 * A" }]
                """);
    assertThat(driver.run(1).counts(0)).containsExactly(20_000);
    assertThat(driver.trait("c_mean")).isCloseTo((4.25 + 2) / 2, within(4 * 3.75 / 100 / 2));
  }

  @Test
  void samplingWithoutReplacementIsHypergeometric() {
    LotteryRandom chance = new LotteryRandom();
    chance.seed(5, 0);
    int runs = 20_000;
    double[] seen = new double[4];
    for (int run = 0; run < runs; run++) {
      double[] picked = chance.sample(4, new double[] {3, 2, 5});
      assertThat(picked[0] + picked[1] + picked[2]).isEqualTo(4);
      seen[(int) picked[0]] += 1.0 / runs;
    }
    assertThat(seen)
        .containsExactly(
            new double[] {35 / 210.0, 105 / 210.0, 63 / 210.0, 7 / 210.0},
            within(4 * 0.5 / Math.sqrt(runs)));
  }

  @Test
  void aTraitThatRunsAwayIsAFault() {
    assertThat(
            new LotteryDriver(ANNUALS + "lottery.mutation.c { rate = 0.1, step = 1e30 }")
                .run(4)
                .fault())
        .contains("lottery.mutation.c", "as far as it can go");
  }
}
