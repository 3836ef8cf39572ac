package dev.patchwork.model;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The times at which totals are sampled: regular ones, listed ones, or both. */
public final class SampleTimes {
  private final @Nullable RegularTimes regular;
  private final double[] listed;

  private SampleTimes(@Nullable RegularTimes regular, double[] listed) {
    this.regular = regular;
    this.listed = listed;
  }

  /** Those that the scenario asks for, and the arrival of a mutant after a burn-in. */
  public static SampleTimes of(Scenario scenario) {
    RunSettings run = scenario.run();
    if (run.plan().rare().isPresent()) {
      return new SampleTimes(null, new double[0]);
    }
    return new SampleTimes(
        run.every().isPresent() ? scenario.ticks(0, run.every().getAsDouble()) : null,
        Stream.concat(run.at().stream(), run.plan().arrival().map(MutantArrival::time).stream())
            .mapToDouble(time -> time)
            .filter(time -> time > 0)
            .sorted()
            .distinct()
            .toArray());
  }

  public boolean contains(double time) {
    return time == 0
        || (regular != null && regular.contains(time))
        || Arrays.binarySearch(listed, time) >= 0;
  }

  /** The first one later than a time, or infinity. */
  public double after(double time) {
    int next = listedUpTo(time);
    double first = next < listed.length ? listed[next] : Double.POSITIVE_INFINITY;
    return regular == null ? first : Math.min(first, regular.after(time));
  }

  /** At least as many as there are up to a time, for estimates. */
  public double countUpTo(double time) {
    return listedUpTo(time)
        + (regular == null || Double.isInfinite(time) ? 1 : (double) regular.countUpTo(time));
  }

  private int listedUpTo(double time) {
    int found = Arrays.binarySearch(listed, time);
    return found >= 0 ? found + 1 : ~found;
  }
}
