package dev.patchwork.dynamics.langevin;

import dev.patchwork.random.BinomialSampler;
import dev.patchwork.random.RandomStreams;
import java.nio.ByteBuffer;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Random numbers from the stream of one of a block's patches at a time. */
final class GaussianNoise {
  /** The patches' streams, then a spare one for draws that must leave no trace. */
  private final long[] streams;

  private final NormalizedGaussianSampler sampler;
  private int current;

  GaussianNoise(int patches) {
    streams = new long[2 * patches + 2];
    sampler = ZigguratSampler.NormalizedGaussian.of(() -> RandomStreams.next(streams, current));
  }

  void seed(long key, int[] patches) {
    for (int index = 0; index < patches.length; index++) {
      RandomStreams.seed(streams, index, key, patches[index]);
    }
  }

  /** Draws from this patch's stream from now on. */
  void use(int index) {
    current = index;
  }

  /** Draws what this patch would draw next, without advancing its stream. */
  void preview(int index) {
    current = streams.length / 2 - 1;
    System.arraycopy(streams, 2 * index, streams, 2 * current, 2);
  }

  double normal(double mean, double variance) {
    return variance > 0 ? mean + Math.sqrt(variance) * sampler.sample() : mean;
  }

  long bits() {
    return RandomStreams.next(streams, current);
  }

  double uniform() {
    return RandomStreams.uniform(bits());
  }

  double binomial(double trials, double probability) {
    return BinomialSampler.draw(trials, probability, streams, current);
  }

  void save(int index, ByteBuffer out) {
    RandomStreams.save(streams, 2 * index, out);
  }

  void restore(int index, ByteBuffer in) {
    RandomStreams.restore(streams, 2 * index, in);
  }
}
