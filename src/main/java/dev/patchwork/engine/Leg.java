package dev.patchwork.engine;

/**
 * A stretch of a replicate, which has outcomes of its own.
 *
 * @param residentAlone whether it is an invasion's burn-in, which ends when the mutant has arrived
 * @param level the progress towards a rare outcome at which it ends, or infinity
 * @param branch the key of its random streams; 0 if it goes on with the replicate's own
 */
public record Leg(boolean residentAlone, double level, long branch) {
  /** All the way to an outcome. */
  public static final Leg WHOLE = new Leg(false, Double.POSITIVE_INFINITY, 0);

  public static final Leg BURN_IN = new Leg(true, Double.POSITIVE_INFINITY, 0);

  public static Leg upTo(double level) {
    return new Leg(false, level, 0);
  }

  public boolean hasLevel() {
    return level < Double.POSITIVE_INFINITY;
  }

  public Leg branched(long key) {
    return new Leg(residentAlone, level, key);
  }
}
