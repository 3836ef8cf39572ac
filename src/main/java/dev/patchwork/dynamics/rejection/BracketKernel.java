package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.TabledFormulas;
import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;

/**
 * Rejection sampling in a large model (Thanh, Priami and Zunino 2014). Candidates come at the sum
 * of the channels' upper bounds. A draw picks a channel by its bound, and what is left of the draw
 * accepts it with probability rate / bound. Most candidates lie under the lower bound, and need no
 * rate at all. Bounds change only when a count leaves its {@link Brackets bracket}.
 */
public final class BracketKernel extends Kernel {
  private final BracketModel tables;
  private final BoundTree tree;
  private final TabledFormulas formulas;
  private final Brackets brackets;
  private final KernelModel model;
  private final Candidates candidates;

  /** How many to draw ahead. It follows how long bounds last, and changes only the speed. */
  private int ahead = 1;

  /**
   * Whether {@link #judge} has met a hop or needs attention, and the draws that it has left over.
   */
  private boolean stopped;

  private int unused;

  BracketKernel(BracketModel tables) {
    this.tables = tables;
    tree = tables.tree;
    model = tables.model;
    formulas = tables.formulas;
    brackets = new Brackets(tables);
    candidates = new Candidates(tree);
  }

  @Override
  public double total(double[] v, int o) {
    return checked(v, o, brackets.renewAll(v, o, true));
  }

  @Override
  public double recount(double[] v, int o) {
    return checked(v, o, brackets.renewAll(v, o, false));
  }

  /** The total, or NaN if the patch needs attention. */
  private double checked(double[] v, int o, boolean allowed) {
    boolean quiet = allowed && !formulas.anyAlarm(v, o);
    return quiet ? tree.total(v, o) : Double.NaN;
  }

  @Override
  public double update(double[] v, int o, int channel) {
    return quiet(v, o, channel, true) ? tree.total(v, o) : Double.NaN;
  }

  @Override
  public int choose(double[] v, int o, double uniform) {
    candidates.single(v, o, uniform);
    return accepts(v, o, 0) ? candidates.channels[0] : REJECTED;
  }

  @Override
  public void fire(double[] v, int o, long[] random, int index, double t, int channel) {
    chosenBy = RandomStreams.next(random, index);
    boolean quiet = channel == REJECTED || quiet(v, o, channel, breaks(v, o, channel));
    double total = quiet ? tree.total(v, o) : Double.NaN;
    v[o + model.totalSlot] = total;
    if (total <= Double.MAX_VALUE) {
      v[o + model.nextSlot] =
          after(t, ExponentialSampler.exponential(RandomStreams.next(random, index)), total);
    }
  }

  @Override
  public long advance(double[] v, int o, long[] random, int index, double end, long budget) {
    long fired = 0;
    stopped = false;
    while (!stopped && v[o + model.nextSlot] <= end && fired < budget) {
      double expected = (end - v[o + model.nextSlot]) * tree.total(v, o);
      int count =
          (int) Math.min(Math.min(ahead, budget - fired), (long) Math.min(expected, ahead) + 1);
      candidates.draw(random, index, count);
      candidates.place(v, o, count);
      fired += judge(v, o, count, end);
      ahead = unused == 0 ? Math.min(Candidates.MOST, ahead + 1) : ahead - ahead / 8;
      for (; unused > 0; unused--) {
        RandomStreams.undo(random, index);
      }
    }
    return fired;
  }

  /** Goes through the candidates until the bounds change, and returns how many fired. */
  private int judge(double[] v, int o, int count, double end) {
    double total = tree.total(v, o);
    double t = v[o + model.nextSlot];
    int fired = 0;
    int i = 0;
    for (boolean broken = false; i < count && t <= end && !broken; i++) {
      int channel = candidates.channels[i];
      if (accepts(v, o, i)) {
        if (channel >= model.reactions) {
          stopped = true;
          break;
        }
        fired++;
        last = t;
        broken = breaks(v, o, channel);
        if (broken || tables.unusual[channel]) {
          total = quiet(v, o, channel, broken) ? tree.total(v, o) : Double.NaN;
          if (!(total <= Double.MAX_VALUE)) {
            stopped = true;
            unused = -1;
            break;
          }
        }
      }
      t = after(t, candidates.hazards[i], total);
    }
    unused += 2 * (count - i);
    v[o + model.nextSlot] = t;
    v[o + model.totalSlot] = total;
    return fired;
  }

  private boolean accepts(double[] v, int o, int candidate) {
    int channel = candidates.channels[candidate];
    double height = candidates.heights[candidate];
    return height < v[o + tables.lowerSlot + channel] || height < rate(v, o, channel);
  }

  @Override
  public void apply(double[] v, int o, int channel) {
    int[] changes = tables.changes[channel];
    for (int i = 0; i < changes.length; i += 2) {
      v[o + changes[i]] += changes[i + 1];
    }
  }

  @Override
  public boolean decided(double[] v, int o) {
    return formulas.decided(v, o);
  }

  private double rate(double[] v, int o, int channel) {
    double rate = tables.rate(v, o, channel);
    if (!(rate <= v[o + tree.leaf(channel)] && rate >= v[o + tables.lowerSlot + channel])) {
      throw new IllegalStateException("a rate of " + rate + " lies outside its bounds");
    }
    return rate;
  }

  /** Applies a channel, and returns whether that broke a bracket. */
  private boolean breaks(double[] v, int o, int channel) {
    int first = BracketModel.PADDED * channel;
    long outside = change(v, o, first) | change(v, o, first + 1);
    if (tables.amounts[first + 2] != 0) {
      outside |= change(v, o, first + 2) | change(v, o, first + 3);
    }
    if (tables.unusual[channel]) {
      int[] changes = tables.changes[channel];
      for (int i = 2 * BracketModel.PADDED; i < changes.length; i += 2) {
        outside |= change(v, o, changes[i], changes[i + 1]);
      }
    }
    return outside < 0;
  }

  private long change(double[] v, int o, int place) {
    return change(v, o, tables.changed[place], tables.amounts[place]);
  }

  /** Negative if the count has left its bracket. */
  private long change(double[] v, int o, int species, double amount) {
    double count = v[o + species] + amount;
    v[o + species] = count;
    int at = o + tables.bracketSlot + 2 * species;
    return Double.doubleToRawLongBits((count - v[at]) * (v[at + 1] - count) + 0.0);
  }

  /** Brings the bounds up to date after a channel's changes. False if the patch needs attention. */
  private boolean quiet(double[] v, int o, int channel, boolean broken) {
    boolean quiet = !broken || brackets.renew(v, o, tables.changes[channel]);
    for (int alarm : tables.alarms[channel]) {
      quiet &= !isOn(v, o, alarm);
    }
    return quiet;
  }

  private boolean isOn(double[] v, int o, int alarm) {
    return formulas.isOn(alarm, v, o);
  }
}
