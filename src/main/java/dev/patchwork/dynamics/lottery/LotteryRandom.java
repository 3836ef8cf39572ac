package dev.patchwork.dynamics.lottery;

import dev.patchwork.model.MethodTraits;
import dev.patchwork.random.BinomialSampler;
import dev.patchwork.random.RandomStreams;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** One patch's random stream, with the draws that a lottery needs. */
final class LotteryRandom {
  private final long[] stream = new long[2];

  void seed(long key, int patch) {
    RandomStreams.seed(stream, 0, key, patch);
  }

  long bits() {
    return RandomStreams.next(stream, 0);
  }

  double binomial(double n, double p) {
    return BinomialSampler.draw(n, p, stream, 0);
  }

  /**
   * Replaces the first {@code size} probabilities by how many of n trials fall to each.
   *
   * @param none the probability of falling to none of them
   * @param tail scratch space. Sums from the far end keep the digits of small probabilities
   */
  void multinomial(double n, int size, double[] probabilities, double none, double[] tail) {
    for (int i = size - 1; i >= 0; i--) {
      tail[i] = probabilities[i] + (i == size - 1 ? none : tail[i + 1]);
    }
    double left = n;
    for (int i = 0; i < size; i++) {
      probabilities[i] = probabilities[i] == 0 ? 0 : binomial(left, probabilities[i] / tail[i]);
      left -= probabilities[i];
    }
  }

  /**
   * How many of each class are among n individuals picked without replacement. A binomial thinning
   * is a uniform sample of nearly the right size; the same step on the picked or the unpicked then
   * mends the difference, which shrinks to its square root each time.
   */
  double[] sample(double n, double[] classes) {
    double[] picked = new double[classes.length];
    double[] pool = classes.clone();
    for (double wanted = n; wanted > 0; ) {
      double share = wanted / Arrays.stream(pool).sum();
      double[] drawn = Arrays.stream(pool).map(count -> binomial(count, share)).toArray();
      double total = Arrays.stream(drawn).sum();
      if (total > wanted) {
        pool = drawn;
      } else {
        for (int i = 0; i < pool.length; i++) {
          picked[i] += drawn[i];
          pool[i] -= drawn[i];
        }
        wanted -= total;
      }
    }
    return picked;
  }

  void save(ByteBuffer out) {
    RandomStreams.save(stream, 0, out);
  }

  void restore(ByteBuffer in) {
    RandomStreams.restore(stream, 0, in);
  }

  /**
   * Those of a count that pass with a probability: drawn under a method with whole counts, and
   * otherwise their mean.
   */
  double thin(MethodTraits method, double count, double probability) {
    return method.wholeCounts() ? binomial(count, probability) : count * probability;
  }
}
