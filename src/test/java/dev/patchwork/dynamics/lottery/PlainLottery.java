package dev.patchwork.dynamics.lottery;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** The lottery as it is defined: territory by territory, and adult by adult. */
public record PlainLottery(
    int territories,
    boolean scattered,
    boolean juvenileMortality,
    double[] b,
    double[] c,
    double[] d) {

  /** The adults one generation later. */
  public int[] next(int[] adults, UniformRandomProvider random) {
    int free = territories - Arrays.stream(adults).sum();
    int[] next = new int[adults.length];
    DiscreteSampler[] landing = new DiscreteSampler[adults.length];
    for (int i = 0; i < adults.length; i++) {
      double m = b[i] * adults[i] * (scattered ? (double) free / territories : 1);
      landing[i] = m == 0 || free == 0 ? () -> 0 : PoissonSampler.of(random, m / free);
      for (int adult = 0; adult < adults[i]; adult++) {
        next[i] += random.nextDouble() < d[i] ? 0 : 1;
      }
    }
    double[] tickets = new double[adults.length];
    for (int territory = 0; territory < free; territory++) {
      double total = 0;
      for (int i = 0; i < adults.length; i++) {
        total += c[i] * landing[i].sample();
        tickets[i] = total;
      }
      if (total > 0) {
        double drawn = random.nextDouble() * total;
        int winner = 0;
        while (tickets[winner] <= drawn) {
          winner++;
        }
        next[winner] += juvenileMortality && random.nextDouble() < d[winner] ? 0 : 1;
      }
    }
    return next;
  }
}
