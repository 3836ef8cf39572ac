package dev.patchwork.dynamics.lottery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.model.InvasionStart;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GenerationTest {
  private static final String SPECIALISTS =
      """
      lottery.territories = 1000000
      lottery.types = [{ name = A, b = 1, c = 1, d = 0.3 }, { name = B, b = 0.7, c = 2, d = 0.3 }]
      initial { A = 500000, B = 10000 }
      """;

  @ParameterizedTest
  @CsvSource({"expected, 458602, 298710", "mean-field, 345897, 407306"})
  void specialistsComeToRestTogether(String method, double a, double b) {
    LotteryDriver driver =
        new LotteryDriver(SPECIALISTS + "lottery.propagules = targeted, run.method = " + method);
    assertThat(driver.run(100).atRest()).isFalse();
    assertThat(driver.run(10_000).counts(0)).containsExactly(new double[] {a, b}, within(0.6));
    assertThat(driver.atRest()).isTrue();
    double[] rest = driver.counts(0);
    assertThat(driver.run(3).counts(0)).containsExactly(rest);
  }

  @Test
  void scatteringLosesTheCompetitor() {
    assertThat(new LotteryDriver(SPECIALISTS).run(3000).counts(0)[1]).isZero();
    assertThat(new LotteryDriver(SPECIALISTS + "run.method = expected").run(3000).counts(0)[1])
        .isLessThan(1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.1, 5, 1000})
  void aSweepOfCLeavesTheDensityAlone(double c) {
    LotteryDriver driver =
        new LotteryDriver(
            """
            lottery.territories = 1000000
            lottery.types = [{ name = A, b = 5, c = 1, d = 0.1 }, { name = B, b = 5, c = c, d = 0.1 }]
            initial { A = 907201, B = 1000 }, run.method = expected, parameters.c =\s"""
                + c);
    for (int i = 0; i < 300; i++) {
      assertThat(driver.run(10).trait("density")).isCloseTo(0.908201, within(6e-7));
    }
    assertThat(driver.counts(0)[0]).isLessThan(1000);
  }

  /** A two-sample χ² test on the joint counts after three generations; false alarms: 1 in 1,000. */
  @ParameterizedTest
  @CsvSource({"scattered, false", "scattered, true", "targeted, false", "targeted, true"})
  void exactIsDistributedAsThePlainSimulation(String propagules, boolean juveniles) {
    LotteryDriver driver =
        new LotteryDriver(
            """
            lottery.territories = 12
            lottery.types = [
              { name = A, b = 3, c = 1, d = 0.3 }
              { name = B, b = 1, c = 8, d = 0.5 }
              { name = C, b = 2, c = 2, d = 0.1 }
            ]
            initial { A = 3, B = 2, C = 1 }
            """
                + "lottery { propagules = "
                + propagules
                + ", juvenile-mortality = "
                + juveniles
                + " }");
    PlainLottery plain =
        new PlainLottery(
            12,
            propagules.equals("scattered"),
            juveniles,
            new double[] {3, 1, 2},
            new double[] {1, 8, 2},
            new double[] {0.3, 0.5, 0.1});
    UniformRandomProvider random = new SplittableRandom(3)::nextLong;
    int[][] seen = new int[13 * 13 * 13][2];
    for (int replicate = 0; replicate < 30_000; replicate++) {
      double[] n = driver.start(replicate).run(3).counts(0);
      seen[(int) (n[0] + 13 * n[1] + 169 * n[2])][0]++;
      int[] m = plain.next(plain.next(plain.next(new int[] {3, 2, 1}, random), random), random);
      seen[m[0] + 13 * m[1] + 169 * m[2]][1]++;
    }
    double[] terms =
        Stream.of(seen)
            .filter(cell -> cell[0] + cell[1] >= 20)
            .mapToDouble(cell -> Math.pow(cell[0] - cell[1], 2) / (cell[0] + cell[1]))
            .toArray();
    assertThat(terms.length).isGreaterThan(100);
    assertThat(DoubleStream.of(terms).sum())
        .isLessThan(new ChiSquaredDistribution(terms.length).inverseCumulativeProbability(0.999));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1.1, 1", "0.8, 1.5"})
  void theWrightFisherLimitHasItsFixationProbability(double b, double c) {
    LotteryDriver driver =
        new LotteryDriver(
            """
            lottery.territories = 20
            lottery.types = [{ name = A, b = "1e7 * b", c = c, d = 1 }, { name = B, b = 1e7, c = 1, d = 1 }]
            initial { A = 1, B = 9 }
            """
                + "parameters { b = "
                + b
                + ", c = "
                + c
                + " }");
    int runs = 20_000;
    double fixed = 0;
    for (int replicate = 0; replicate < runs; replicate++) {
      double mutants = driver.start(replicate).counts(0)[0];
      while (mutants % 10 != 0) {
        mutants = driver.run(1).counts(0)[0];
      }
      fixed += mutants / 10;
    }
    double p = wrightFisher(10, b * c);
    assertThat(fixed / runs).isCloseTo(p, within(4 * Math.sqrt(p * (1 - p) / runs)));
  }

  /** One mutant's fixation probability, from the Markov chain. */
  private static double wrightFisher(int size, double fitness) {
    double[][] step = new double[size][];
    for (int i = 1; i < size; i++) {
      var next = new BinomialDistribution(size, fitness * i / (fitness * i + size - i));
      step[i] = IntStream.rangeClosed(0, size).mapToDouble(next::probability).toArray();
    }
    double[] fixes = new double[size + 1];
    fixes[size] = 1;
    for (int round = 0; round < 500; round++) {
      for (int i = 1; i < size; i++) {
        double[] row = step[i];
        fixes[i] = IntStream.rangeClosed(0, size).mapToDouble(j -> row[j] * fixes[j]).sum();
      }
    }
    return fixes[1];
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "expected", "mean-field", "classic"})
  void extremesStayWithinThePatch(String method) {
    for (String propagules : List.of("scattered", "targeted")) {
      for (String initial :
          List.of("", "A = 1", "A = 1e9", "A = 999999998, B = 1", "A = 5e8, B = 1e8")) {
        for (String traits :
            List.of("b = 1e-12, d = 1", "b = 1e6, d = 1e-4", "b = 20, d = 0", "b = 0, d = 0")) {
          LotteryDriver driver =
              new LotteryDriver(
                  """
                  lottery.territories = 1e9
                  lottery.types = [{ name = A, b = b, c = 50, d = d }, { name = B, b = b, c = 1, d = d }]
                  """
                      + "lottery.propagules = "
                      + propagules
                      + ", run.method = "
                      + method
                      + ", initial {"
                      + initial
                      + "}, parameters {"
                      + traits
                      + "}");
          for (int generation = 0; generation < 30; generation++) {
            double[] counts = driver.run(1).counts(0);
            assertThat(Math.min(counts[0], counts[1])).isGreaterThanOrEqualTo(0);
            assertThat(counts[0] + counts[1]).isLessThanOrEqualTo(1e9 + 1e-5);
          }
          assertThat(driver.fault()).isEmpty();
        }
      }
    }
  }

  @Test
  void recruitsKeepTheirDigitsWhenAllAdultsDie() {
    LotteryDriver driver =
        new LotteryDriver(
            """
            lottery { territories = 1000, types = [{ name = A, b = 1e-12, c = 1, d = 1 }] }
            initial.A = 500, run.method = expected
            """);
    assertThat(driver.run(1).counts(0)[0]).isCloseTo(2.5e-10, within(1e-21));
  }

  @Test
  void aFullPatchOfAnnualsDiesOutAndOneOfImmortalsRests() {
    String full =
        "lottery { territories = 50, types = [{ name = A, b = 9, c = 1, d = d }] }, initial.A = 50, parameters.d = ";
    LotteryDriver annuals = new LotteryDriver(full + 1);
    assertThat(annuals.atRest()).isFalse();
    assertThat(annuals.run(1).counts(0)).containsExactly(0);
    assertThat(annuals.atRest()).isTrue();
    assertThat(annuals.trait("b_mean")).isNaN();
    assertThat(new LotteryDriver(full + 0).run(1).atRest()).isTrue();
    assertThat(new LotteryDriver(full + 1e-9).run(5).atRest()).isFalse();
  }

  @Test
  void aMutantInAFullPatchTakesAResidentsTerritory() {
    LotteryDriver driver =
        new LotteryDriver(
            LotteryDriver.scenario(SPECIALISTS),
            1,
            Optional.of(new InvasionStart(new double[] {999_999.9, 0}, new int[0], 1, 0, true)));
    assertThat(driver.counts(0)).containsExactly(999_999, 1);
    assertThat(driver.fault()).isEmpty();
  }
}
