package dev.patchwork.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each chi-squared test raises a false alarm once in 10,000 seeds. */
class SamplersTest {
  private static final double FALSE_ALARM = 1e-4;

  private final long[] random = new long[2];

  SamplersTest() {
    RandomStreams.seed(random, 0, 1, 0);
  }

  @Test
  void zigguratLayersCoverTheDensity() {
    assertThat(ExponentialSampler.top()).isCloseTo(1, within(1e-11));
  }

  @Test
  void exponentialsFollowTheirDistributionIntoTheTail() {
    long[] seen = new long[600];
    for (int i = 0; i < 20_000_000; i++) {
      seen[
          Math.min(
              599, (int) (50 * ExponentialSampler.exponential(RandomStreams.next(random, 0))))]++;
    }
    double[] expected = new double[600];
    Arrays.setAll(
        expected, bin -> Math.exp(-bin / 50.0) - (bin == 599 ? 0 : Math.exp(-(bin + 1) / 50.0)));
    assertThat(new ChiSquareTest().chiSquareTest(expected, seen)).isGreaterThan(FALSE_ALARM);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0.3",
    "12, 0.5",
    "20, 0.5",
    "40, 0.9",
    "1000, 0.0099",
    "1000, 0.0101",
    "5000, 0.4",
    "2000000000, 1e-8"
  })
  void binomialsFollowTheirDistribution(int n, double p) {
    BinomialDistribution law = new BinomialDistribution(null, n, p);
    int low = law.inverseCumulativeProbability(1e-4);
    int high = law.inverseCumulativeProbability(1 - 1e-4);
    long[] seen = new long[high - low + 1];
    for (int i = 0; i < 400_000; i++) {
      seen[Math.max(low, Math.min(high, (int) BinomialSampler.draw(n, p, random, 0))) - low]++;
    }
    double[] expected = new double[seen.length];
    Arrays.setAll(
        expected,
        i ->
            (low + i == high ? 1 : law.cumulativeProbability(low + i))
                - (i == 0 ? 0 : law.cumulativeProbability(low + i - 1)));
    assertThat(new ChiSquareTest().chiSquareTest(expected, seen)).isGreaterThan(FALSE_ALARM);
  }

  @Test
  void reusedBitsAreIndependentOfTheirFirstUse() {
    long[][] byChannel = new long[50][6];
    long[][] byWait = new long[50][6];
    for (int i = 0; i < 5_000_000; i++) {
      long bits = RandomStreams.next(random, 0);
      int link = (int) (6 * RandomStreams.uniform(RandomStreams.reuse(bits)));
      byChannel[(int) (50 * RandomStreams.uniform(bits))][link]++;
      byWait[Math.min(49, (int) (6 * ExponentialSampler.exponential(bits)))][link]++;
    }
    assertThat(new ChiSquareTest().chiSquareTest(byChannel)).isGreaterThan(FALSE_ALARM);
    assertThat(new ChiSquareTest().chiSquareTest(byWait)).isGreaterThan(FALSE_ALARM);
  }

  @Test
  void hugeBinomialsAreNormal() {
    NormalDistribution law = new NormalDistribution(null, 3e13, Math.sqrt(1e14 * 0.3 * 0.7));
    long[] seen = new long[100];
    for (int i = 0; i < 400_000; i++) {
      seen[(int) (100 * law.cumulativeProbability(BinomialSampler.draw(1e14, 0.3, random, 0)))]++;
    }
    double[] expected = new double[100];
    Arrays.fill(expected, 1);
    assertThat(new ChiSquareTest().chiSquareTest(expected, seen)).isGreaterThan(FALSE_ALARM);
  }

  @ParameterizedTest
  @CsvSource({
    "UNIFORM, -1, 3",
    "NORMAL, 2, 3",
    "LOGNORMAL, 1, 0.5",
    "GAMMA, 0.3, 2",
    "GAMMA, 7, 0.5",
    "EXPONENTIAL, 4, 0"
  })
  void drawsFollowTheirDistribution(Distribution kind, double a, double b) {
    RealDistribution law =
        switch (kind) {
          case UNIFORM -> new UniformRealDistribution(null, a, b);
          case NORMAL -> new NormalDistribution(null, a, b);
          case LOGNORMAL -> new LogNormalDistribution(null, a, b);
          case GAMMA -> new GammaDistribution(null, a, b);
          default -> new ExponentialDistribution(null, a);
        };
    DoubleSupplier seeds = Distribution.seeds(1);
    long[] seen = new long[50];
    for (int i = 0; i < 50_000; i++) {
      seen[(int) (50 * law.cumulativeProbability(kind.draw(a, b, seeds.getAsDouble())))]++;
    }
    double[] expected = new double[seen.length];
    Arrays.fill(expected, 1);
    assertThat(new ChiSquareTest().chiSquareTest(expected, seen)).isGreaterThan(FALSE_ALARM);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 9.9, 10.1, 40, 3000})
  void poissonsFollowTheirDistribution(double mean) {
    PoissonDistribution law = new PoissonDistribution(mean);
    int low = law.inverseCumulativeProbability(1e-3);
    int high = law.inverseCumulativeProbability(1 - 1e-3);
    long[] seen = new long[high - low + 1];
    for (int i = 0; i < 200_000; i++) {
      seen[Math.max(low, Math.min(high, (int) PoissonSampler.draw(mean, random, 0))) - low]++;
    }
    double[] expected = new double[seen.length];
    Arrays.setAll(
        expected,
        i ->
            (low + i == high ? 1 : law.cumulativeProbability(low + i))
                - (i == 0 ? 0 : law.cumulativeProbability(low + i - 1)));
    assertThat(new ChiSquareTest().chiSquareTest(expected, seen)).isGreaterThan(FALSE_ALARM);
  }

  @ParameterizedTest
  @CsvSource({"1, 0.5", "70, 0.14", "400, 0.05", "20, 0.99", "1e9, 1e-9"})
  void fewSuccessesInvertTheBinomialAndItsTableAgrees(double trials, double chance) {
    FewSuccesses.Known known = new FewSuccesses.Known(true);
    BinomialDistribution law = new BinomialDistribution((int) trials, chance);
    int tabled = 0;
    for (int i = 0; i < 5000; i++) {
      long bits = RandomStreams.derive(1, i);
      double uniform = RandomStreams.uniform(bits);
      int drawn = (int) known.of(chance).invert(trials, uniform);
      assertThat(1 - uniform)
          .isBetween(
              law.cumulativeProbability(drawn - 1) - 1e-7, law.cumulativeProbability(drawn) + 1e-7);
      known.of(chance).learn(trials);
      int looked = FewSuccesses.lookUp(known.of(chance).rows(), trials, bits);
      assertThat(looked).isIn(-1, drawn);
      tabled += looked < 0 ? 0 : 1;
    }
    assertThat(tabled > 4000).isEqualTo(trials < 512);
  }
}
