package dev.patchwork.dynamics.lanes;

/**
 * Decides by the clock whether lanes or the scalar path do the next portion of work. Both give the
 * same bits. The slower path is tried again now and then, since the JIT may not have finished with
 * it, and a model's needs change as it runs.
 */
public final class PathTimer {
  /** The share of the time for which lanes are tried while slower, and the scalar path likewise. */
  private static final double LANE_TRIALS = 0.04;

  private static final double SCALAR_TRIALS = 0.01;
  private static final double TRIAL_NANOS = 3e5;
  private static final double PORTION_NANOS = 5e6;
  private static final long FEWEST_EVENTS = 512;

  private final boolean forced;

  /** Recent nanoseconds per event. */
  private double scalarCost = Double.POSITIVE_INFINITY;

  private double laneCost = Double.POSITIVE_INFINITY;

  /** The time that the slower path may take. */
  private double credit;

  /** With {@code forced}, it is always lanes. */
  PathTimer(boolean forced) {
    this.forced = forced;
  }

  public boolean lanesAreFaster() {
    return forced || laneCost < scalarCost;
  }

  public boolean lanesAreNext() {
    return forced || lanesAreFaster() != (credit > 0);
  }

  /** The events of the next portion. */
  long portion() {
    double cost = lanesAreNext() ? laneCost : scalarCost;
    return FEWEST_EVENTS + (long) ((credit > 0 && !forced ? TRIAL_NANOS : PORTION_NANOS) / cost);
  }

  public void record(boolean lanes, long nanos, long events) {
    if (lanes == lanesAreFaster()) {
      credit =
          Math.min(TRIAL_NANOS, credit + (double) nanos * (lanes ? SCALAR_TRIALS : LANE_TRIALS));
    } else {
      // A trial that the system has interrupted must not put off the next one for long.
      credit -= Math.min((double) nanos, 10 * TRIAL_NANOS);
    }
    if (lanes) {
      laneCost = updated(laneCost, (double) nanos / (double) events);
    } else {
      scalarCost = updated(scalarCost, (double) nanos / (double) events);
    }
  }

  /** A pause of the thread can make a portion look slow, but nothing can make it look fast. */
  private static double updated(double cost, double latest) {
    return latest < cost / 2 ? latest : cost + (Math.min(latest, 1.5 * cost) - cost) / 4;
  }
}
