package dev.patchwork.dynamics.kernel;

/**
 * A model's rates, compiled. Each method takes a patch's record at offset {@code o} of {@code v}. A
 * total that is not finite means that the patch needs attention: a bad rate, a count past its
 * bound, or an alarm. Members are public for the generated subclasses, which have their own class
 * loader.
 */
public abstract class Kernel {
  /** In place of a channel: a candidate that rejection sampling turns down. It is no event. */
  public static final int REJECTED = -1;

  /** The random bits that chose the channel in the latest {@link #fire}. */
  public long chosenBy;

  /** The time of the latest reaction that {@link #advance} fired. */
  public double last;

  /** The model's constants. */
  public double[] p = new double[0];

  public double maxCount;

  protected Kernel() {}

  /**
   * Called once {@link #p} and {@link #maxCount} are set, and whenever the constants have changed.
   */
  public void bind() {}

  /** Gives a compiled kernel its model's numbers. */
  final Kernel boundTo(KernelModel model) {
    p = model.constants;
    maxCount = model.maxCount();
    bind();
    return this;
  }

  /** The sum of the rates, recomputed from the counts. Under rejection, a bound on that sum. */
  public abstract double total(double[] v, int o);

  /** The same sum, when only counts have changed. */
  public double recount(double[] v, int o) {
    return total(v, o);
  }

  /** The same sum, when only the species that a channel changes have changed. */
  public abstract double update(double[] v, int o, int channel);

  /** The channel that a uniform number picks, or {@link #REJECTED}. */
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

  /**
   * The total once it fits the time, given the one just computed. Only bounds over time can fail
   * to.
   */
  public double totalAt(double[] v, int o, double time, double computed) {
    return computed;
  }

  /** When a patch uses up a hazard at a total rate. Always later than now, which orders ties. */
  public static double after(double now, double hazard, double total) {
    double next = now + hazard / total;
    if (next > now) {
      return next;
    }
    return total > 0 ? Math.nextUp(now) : Double.POSITIVE_INFINITY;
  }

  /** 1, or 0 for a rejected candidate, without a branch. */
  public static int events(int channel) {
    return 1 + (channel >> 31);
  }

  public static double checked(double rate) {
    return rate >= 0 ? rate : Double.NaN;
  }

  /**
   * The bound on a small model's total rate under rejection. It stays while the total is from half
   * of it to all of it. A new one leaves a quarter of room and is rounded up to three binary
   * digits, so that a patch whose past was a little different still has the same candidate times.
   */
  public static double bound(double before, double total) {
    if (total <= before && total + total >= before) {
      return before;
    }
    double rounded =
        Double.longBitsToDouble(
            (Double.doubleToRawLongBits(1.25 * total) + (1L << 50) - 1) & -(1L << 50));
    return total > 1e-300 && total < 1e300 ? rounded : total;
  }
}
