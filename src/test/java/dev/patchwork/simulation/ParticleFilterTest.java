package dev.patchwork.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.theory.Models;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * A bootstrap filter needs nothing but a {@link Replicate}. The counts were simulated by Wilkinson,
 * for the R package smfsb.
 */
class ParticleFilterTest {
  private static final String MODEL =
      """
      species = [X, Y], initial { X = "poisson(50)", Y = "poisson(100)" }, run.until = 30
      reactions = [
        { equation = "X -> 2 X", rate = 1 }
        { equation = "X + Y -> 2 Y", rate = 0.005 }
        { equation = "Y -> 0", rate = 0.6 }
      ]
      """;

  /** Each row is a time, and then the counts with a normal error of deviation 10. */
  private static double logLikelihood(
      Replicate replicate, List<double[]> rows, int particles, long seed) {
    State[] from = new State[particles];
    State[] to = new State[particles];
    int[] parents = new int[particles];
    double[] weights = new double[particles];
    double[] counts = new double[2];
    double sum = 0;
    for (int step = 0; step < rows.size(); step++) {
      double[] row = rows.get(step);
      long key = RandomStreams.derive(seed, step);
      double total = 0;
      for (int i = 0; i < particles; i++) {
        if (step == 0) {
          replicate.start(RandomStreams.derive(key, i));
        } else {
          replicate.load(from[parents[i]]);
          replicate.reseed(RandomStreams.derive(key, i));
        }
        replicate.advance(row[0]);
        replicate.measure(counts);
        to[i] = replicate.save(to[i]);
        total +=
            Math.exp(-(Math.pow(counts[0] - row[1], 2) + Math.pow(counts[1] - row[2], 2)) / 200)
                / (200 * Math.PI);
        weights[i] = total;
      }
      sum += Math.log(total / particles);
      double offset = RandomStreams.uniform(RandomStreams.derive(key, -1));
      for (int i = 0, parent = 0; i < particles; parents[i++] = parent) {
        while (weights[parent] < (i + offset) * total / particles) {
          parent++;
        }
      }
      State[] used = from;
      from = to;
      to = used;
    }
    return sum;
  }

  /** A filter in C and pomp both give −144.1 ± 0.1. */
  @Test
  void lotkaVolterra() {
    List<double[]> rows =
        Cli.read(Path.of("src/test/resources/lotka-volterra.csv"))
            .lines()
            .skip(1)
            .map(line -> Stream.of(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    Replicate replicate = Replicate.of(Models.load(MODEL).model());
    int repeats = 12;
    double[] logs =
        IntStream.range(0, repeats)
            .mapToDouble(seed -> logLikelihood(replicate, rows, 800, seed))
            .toArray();
    double mean = DoubleStream.of(logs).average().orElseThrow();
    double variance =
        DoubleStream.of(logs).map(log -> (log - mean) * (log - mean)).sum() / (repeats - 1);
    // The likelihood is unbiased, so its logarithm is low by half its variance.
    assertThat(mean + variance / 2)
        .isCloseTo(-144.1, within(3 * Math.sqrt(variance / repeats + 0.01)));
    assertThat(variance).isLessThan(0.5);
  }
}
