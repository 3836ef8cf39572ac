package dev.patchwork.model.time;

import dev.patchwork.model.plan.MutantArrival;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The times at which totals are sampled: regular ones, listed ones, or both. */
public final class SampleTimes {
  private final @Nullable RegularTimes regular;
  private final double[] listed;

  /**
   * The times as they are stored.
   *
   * @param every the regular ones' interval, if there are any
   * @param listed ascending, and above 0
   */
  public record Plan(@Nullable Double every, double[] listed) {
    /** Those that the scenario asks for, and the arrival of a mutant after a burn-in. */
    public static Plan of(RunSettings run) {
      if (run.plan().rare().isPresent()) {
        return new Plan(null, new double[0]);
      }
      return new Plan(
          run.every().isPresent() ? Double.valueOf(run.every().getAsDouble()) : null,
          Stream.concat(run.at().stream(), run.plan().arrival().map(MutantArrival::time).stream())
              .mapToDouble(time -> time)
              .filter(time -> time > 0)
              .sorted()
              .distinct()
              .toArray());
    }
  }

  public SampleTimes(Plan plan) {
    regular = plan.every == null ? null : new RegularTimes(0, plan.every);
    listed = plan.listed;
  }

  public static SampleTimes of(Scenario scenario) {
    return new SampleTimes(Plan.of(scenario.run()));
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
