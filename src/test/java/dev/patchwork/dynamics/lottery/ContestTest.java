package dev.patchwork.dynamics.lottery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContestTest {
  private static double[] numbers(String text) {
    return Stream.of(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private static double[] success(LotteryMethod method, double[] l, double[] c) {
    double[] out = new double[l.length];
    method.contest().success(l.length, l, c, out);
    return out;
  }

  private static double[] shares(LotteryMethod method, double[] l, double[] c) {
    double[] success = success(method, l, c);
    return IntStream.range(0, l.length).mapToDouble(i -> l[i] * success[i]).toArray();
  }

  private static double logUniform(SplittableRandom random, double lowPower, double highPower) {
    return Math.pow(10, random.nextDouble(lowPower, highPower));
  }

  /** Poisson probabilities from 0 up, by recursion from the mode. */
  private static double[] poisson(double mean) {
    int mode = (int) mean;
    double[] mass = new double[(int) (mean + 10 * Math.sqrt(mean)) + 25];
    mass[mode] = 1;
    for (int x = mode + 1; x < mass.length; x++) {
      mass[x] = mass[x - 1] * mean / x;
    }
    for (int x = mode; x > 0 && mass[x] > 1e-40; x--) {
      mass[x - 1] = mass[x] * x / mean;
    }
    double total = DoubleStream.of(mass).sum();
    return DoubleStream.of(mass).map(p -> p / total).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "0.01 0.09, 1.5 1, 0.00960164 0.08556095, 0.00960198 0.08556156",
    "0.1 0.9, 1.5 1, 0.06864859 0.56347197, 0.06882350 0.56355839",
    "2 18, 1.5 1, 0.13983347 0.86016653, 0.14070528 0.85714294",
    "0.1 2, 50 1, 0.09165584 0.78588774, 0.09215346 0.53990299",
    "0.5 1 2, 3 2 1, 0.20614910 0.33082184 0.43283168, 0.20683474 0.32323280 0.41453539"
  })
  void sharesMatchTheReferenceValues(String l, String c, String expected, String meanField) {
    assertThat(shares(LotteryMethod.EXPECTED, numbers(l), numbers(c)))
        .containsExactly(numbers(expected), within(6e-9));
    assertThat(shares(LotteryMethod.MEAN_FIELD, numbers(l), numbers(c)))
        .containsExactly(numbers(meanField), within(6e-9));
  }

  @Test
  void classicSharesAreInProportionToTickets() {
    assertThat(shares(LotteryMethod.CLASSIC, numbers("0.5 1 2"), numbers("3 2 1")))
        .containsExactly(new double[] {1.5 / 5.5, 2 / 5.5, 2 / 5.5}, within(1e-15));
  }

  @Test
  void expectedSuccessAndItsPartsEqualTheSumOverAllTerritories() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 500; trial++) {
      double low = trial % 2 == 0 ? -12 : -1;
      double[] l = {logUniform(random, low, 2), logUniform(random, low, 2)};
      double[] c = {logUniform(random, low, -low), logUniform(random, low, -low)};
      double[] own = poisson(l[0]);
      double[] other = poisson(l[1]);
      double[] parts = new double[3];
      for (int x = 0; x < own.length; x++) {
        for (int y = 0; y < other.length; y++) {
          parts[x > 0 ? 2 : Math.min(y, 1)] +=
              own[x] * other[y] * c[0] / (c[0] * (x + 1) + c[1] * y);
        }
      }
      TerritoryContest.Parts found = LotteryMethod.EXPECTED.contest().parts(0, l, c);
      assertThat(success(LotteryMethod.EXPECTED, l, c)[0] / DoubleStream.of(parts).sum())
          .isCloseTo(1, within(1e-10));
      assertThat(found.rare() / parts[1]).isCloseTo(1, within(1e-10));
      assertThat(found.abundant() / parts[2]).isCloseTo(1, within(1e-10));
    }
  }

  @Test
  void anAbsentTypesSuccessIsRightUpToAMillionPropagules() {
    for (double total = 1e-12; total < 2e6; total *= 10) {
      double[] mass = poisson(total);
      for (double c : new double[] {1e-9, 0.3, 50, 1e9}) {
        double sum = 0;
        for (int x = 0; x < mass.length; x++) {
          sum += mass[x] * c / (c + x);
        }
        assertThat(
                success(LotteryMethod.EXPECTED, new double[] {0, total}, new double[] {c, 1})[0]
                    / sum)
            .isCloseTo(1, within(1e-10));
      }
    }
  }

  @Test
  void sharesFillEveryTerritoryThatIsReachedAndDoNotDependOnEarlierContests() {
    SplittableRandom random = new SplittableRandom(2);
    TerritoryContest reused = LotteryMethod.EXPECTED.contest();
    for (int trial = 0; trial < 3000; trial++) {
      int types = random.nextInt(1, 7);
      double size = logUniform(random, -12, 6);
      double[] l = random.doubles(types).map(u -> u < 0.2 ? 0 : size * Math.pow(u, 9)).toArray();
      double[] c =
          random.ints(types, -2, 3).mapToDouble(k -> Math.pow(k % 2 == 0 ? 1e50 : 3, k)).toArray();
      double filled = -Math.expm1(-DoubleStream.of(l).sum());
      assertThat(DoubleStream.of(shares(LotteryMethod.EXPECTED, l, c)).sum())
          .isCloseTo(filled, within(1e-10 * filled));
      double[] again = new double[types];
      reused.success(types, l, c, again);
      assertThat(again).containsExactly(success(LotteryMethod.EXPECTED, l, c));
      for (double success : success(LotteryMethod.MEAN_FIELD, l, c)) {
        assertThat(success).isBetween(0.0, 1 + 1e-12);
      }
    }
  }

  @Test
  void meanFieldTakesItsLimits() {
    for (double total = 1e-12; total < 2e6; total *= 10) {
      double alone = -Math.expm1(-total) / total;
      assertThat(
              success(LotteryMethod.MEAN_FIELD, new double[] {total}, new double[] {3})[0] / alone)
          .isCloseTo(1, within(1e-14));
      double[] absent = success(LotteryMethod.MEAN_FIELD, new double[] {0, total}, numbers("2 1"));
      double[] nearly =
          success(LotteryMethod.MEAN_FIELD, new double[] {1e-18 * total, total}, numbers("2 1"));
      assertThat(absent[0] / nearly[0]).isCloseTo(1, within(1e-10));
      assertThat(absent[1] / alone).isCloseTo(1, within(1e-14));
    }
    // With few propagules a contest has two entrants, which the formula gets right.
    TerritoryContest.Parts sparse =
        LotteryMethod.MEAN_FIELD.contest().parts(0, numbers("1e-12 3e-12"), numbers("2 1"));
    assertThat(sparse.rare()).isCloseTo(2e-12, within(1e-22));
    assertThat(sparse.abundant()).isCloseTo(0.5e-12, within(1e-22));
  }
}
