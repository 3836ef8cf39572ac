package dev.patchwork.dynamics.kernel;

/**
 * A model's rates, compiled. Each method takes a patch's record at offset {@code o} of {@code v}. A
 * total that is not finite means that the patch needs attention: a bad rate, a count past its
 * bound, or an alarm. Members are public for the generated subclasses, which have their own class
 * loader.
 */
public abstract class Kernel {
  /** The random bits that chose the channel in the latest {@link #fire}. */
  public long chosenBy;

  /** The time of the latest reaction that {@link #advance} fired. */
  public double last;

  /** The model's constants. */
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

  /**
   * Fires the channel that the stream's next draw picks, at a time. It leaves the new total, and
   * unless that needs attention the next time.
   */
  public abstract void fire(double[] v, int o, long[] random, int index, double t, int channel);

  /** Adds a channel's changes to the counts. */
  public abstract void apply(double[] v, int o, int channel);

  /** Whether these totals meet an outcome. */
  public abstract boolean decided(double[] v, int o);

  /**
   * A faster way to {@link #fire} a run of reactions up to a time; returns how many. It may stop
   * anywhere, and does before a hop and after a reaction that needs attention.
   */
  public long advance(double[] v, int o, long[] random, int index, double end, long budget) {
    return 0;
  }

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
