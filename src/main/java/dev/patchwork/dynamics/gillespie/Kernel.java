package dev.patchwork.dynamics.gillespie;

/**
 * A model's rates, compiled. Each method takes a patch's record at offset {@code o} of {@code v}. A
 * total that is not finite means that the patch needs attention: a bad rate, a count past its
 * bound, or an alarm. Members are public for the generated subclasses, which have their own class
 * loader.
 */
public abstract class Kernel {
  /** The hop that {@link #advance} chose but did not apply, or −1. */
  public int hop;

  /** The time of the latest reaction that {@link #advance} fired. */
  public double last;

  /** The program's constants. */
  public double[] p = new double[0];

  public double maxCount;

  protected Kernel() {}

  /** Called once {@link #p} and {@link #maxCount} are set. */
  public abstract void bind();

  /** The sum of the rates, recomputed from the counts. */
  public abstract double total(double[] v, int o);

  /** The same sum, when only the species that a channel changes have changed. */
  public abstract double update(double[] v, int o, int channel);

  /** The channel that a uniform number picks. */
  public abstract int choose(double[] v, int o, double uniform);

  /** Adds a channel's changes to the counts. */
  public abstract void apply(double[] v, int o, int channel);

  /** Whether these totals meet an outcome. */
  public abstract boolean decided(double[] v, int o);

  /**
   * Fires reactions up to a time, and returns how many. It stops early when the budget is spent, at
   * a {@link #hop}, or when the patch needs attention; in the last two cases the patch's next time
   * is that of the event.
   */
  public abstract long advance(
      double[] v, int o, long[] random, int index, double end, long budget);

  /** When a patch uses up a hazard at a total rate. Always later than now, which orders ties. */
  public static double after(double now, double hazard, double total) {
    double next = now + hazard / total;
    if (next > now) {
      return next;
    }
    return total > 0 ? Math.nextUp(now) : Double.POSITIVE_INFINITY;
  }

  public static double checked(double rate) {
    return rate >= 0 ? rate : Double.NaN;
  }
}
