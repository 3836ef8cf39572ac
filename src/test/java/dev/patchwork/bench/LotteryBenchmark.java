package dev.patchwork.bench;

import dev.patchwork.dynamics.lottery.LotteryDriver;
import dev.patchwork.dynamics.lottery.PlainLottery;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The cost of one {@code exact} generation of two coexisting types: at 10^9 territories against
 * 10^4, and at 10^6 against a simulation of every territory. Prints the medians of rounds that take
 * turns. The optional argument is the seconds for each measurement.
 */
public final class LotteryBenchmark {
  private static final int ROUNDS = 7;
  private static final int BATCH = 200;
  private static final double[] DENSITY = {0.4586, 0.2987};

  private LotteryBenchmark() {}

  public static void main(String[] args) {
    double seconds = args.length > 0 ? Double.parseDouble(args[0]) : 0.5;
    List<LongSupplier> loads =
        List.of(exact(10_000), exact(1_000_000_000), exact(1_000_000), plain(1_000_000));
    double[][] micros = new double[loads.size()][ROUNDS];
    for (int round = -1; round < ROUNDS; round++) {
      for (int load = 0; load < loads.size(); load++) {
        // Round −1 warms up, and round 0 overwrites it.
        micros[load][Math.max(0, round)] = measure(loads.get(load), seconds);
      }
    }
    double[] median =
        Arrays.stream(micros)
            .mapToDouble(m -> DoubleStream.of(m).sorted().toArray()[ROUNDS / 2])
            .toArray();
    System.out.printf(
        Locale.ROOT,
        "exact generation: %.2f us at T = 1e4, %.2f us at T = 1e9; ratio %.2f (target: at most 2)%n",
        median[0],
        median[1],
        median[1] / median[0]);
    System.out.printf(
        Locale.ROOT,
        "at T = 1e6: exact %.2f us, territory by territory %.0f us; ratio %.0f (target: at least 100)%n",
        median[2],
        median[3],
        median[3] / median[2]);
  }

  /** Microseconds a generation, for a load that returns how many generations it ran. */
  private static double measure(LongSupplier load, double seconds) {
    long start = System.nanoTime();
    long generations = 0;
    do {
      generations += load.getAsLong();
    } while (System.nanoTime() - start < seconds * 1e9);
    return (System.nanoTime() - start) / 1e3 / generations;
  }

  /** Each batch starts afresh, so that drift never loses a type and makes the contest trivial. */
  private static LongSupplier exact(int territories) {
    int[] adults = start(territories);
    LotteryDriver driver =
        new LotteryDriver(
            """
            lottery {
              propagules = targeted
              types = [{ name = A, b = 1, c = 1, d = 0.3 }, { name = B, b = 0.7, c = 2, d = 0.3 }]
            }
            """
                + "lottery.territories = "
                + territories
                + ", initial { A = "
                + adults[0]
                + ", B = "
                + adults[1]
                + " }");
    AtomicLong replicate = new AtomicLong();
    return () -> {
      driver.start(replicate.incrementAndGet()).run(BATCH);
      return BATCH;
    };
  }

  private static LongSupplier plain(int territories) {
    PlainLottery lottery =
        new PlainLottery(
            territories,
            false,
            false,
            new double[] {1, 0.7},
            new double[] {1, 2},
            new double[] {0.3, 0.3});
    UniformRandomProvider random = new SplittableRandom(1)::nextLong;
    AtomicReference<int[]> adults = new AtomicReference<>(start(territories));
    return () -> {
      adults.updateAndGet(before -> lottery.next(before, random));
      return 1;
    };
  }

  private static int[] start(int territories) {
    return DoubleStream.of(DENSITY).mapToInt(density -> (int) (density * territories)).toArray();
  }
}
