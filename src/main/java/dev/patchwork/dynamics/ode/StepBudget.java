package dev.patchwork.dynamics.ode;

/** Counts an integration's steps, and tells when going on is hopeless. */
final class StepBudget {
  private final long trial;
  private final long patience;
  private final double limit;
  private long steps;
  private double trialStart;

  /** Large systems get fewer steps, since each costs more. */
  StepBudget(int dimension) {
    trial = Math.max(100_000, Math.min(1_000_000, 20_000_000 / dimension));
    patience = Math.max(300_000, Math.min(1_000_000, 1_000_000_000 / dimension));
    limit = Math.max(3e6, Math.min(2e8, 1e11 / dimension));
  }

  /** Counts steps; true if a long trial's pace would not reach the end within the limit. */
  boolean exhausted(int more, double time, double end) {
    steps += more;
    if (steps < (Double.isFinite(end) ? trial : patience)) {
      return false;
    }
    double needed = (end - time) / (time - trialStart) * (double) steps;
    steps = 0;
    trialStart = time;
    return needed > limit;
  }
}
