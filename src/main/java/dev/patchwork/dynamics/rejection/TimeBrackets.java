package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.TimedChannels;
import dev.patchwork.dynamics.time.TimeBounds;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Interval;
import dev.patchwork.expression.Operator;
import java.util.stream.IntStream;

/**
 * Chooses a patch's brackets of time, and keeps the bounds of its {@link TimedChannels} within
 * them.
 *
 * <p>A bracket starts at twice the length of the last, and is halved until few candidates will be
 * wasted in it. Bounds never miss a value, so brackets close in on a pulse or a jump however
 * narrow. They follow from the patch's own past alone.
 */
final class TimeBrackets {
  /** The candidates that a bracket may waste, which cost about as much as making one. */
  private static final double WASTED = 4;

  /** Bounds may dip below 0 where the rate only touches it, by this many events in a bracket. */
  private static final double DEFICIT = 1e-6;

  /**
   * Where bounds stay undefined, the rate at its start stands for a bracket of this share of the
   * time.
   */
  private static final double SHORTEST_UNDEFINED = 0x1p-30;

  private static final double STANDING = Double.NEGATIVE_INFINITY;

  private final TimedChannels timed;
  private final TimeBounds terms;
  private final BoundsProgram.Machine rates;
  private final int[] interpreted;
  private final double until;

  /** For the terms at one instant, beside a patch's other slots. */
  private final double[] saved;

  TimeBrackets(KernelModel model, TimedChannels timed, BoundsProgram rateBounds) {
    this.timed = timed;
    terms = new TimeBounds(model.setup.pointModel().timeSlots(), timed.terms, model.constants);
    rates = rateBounds.new Machine();
    interpreted =
        IntStream.range(0, timed.all.size())
            .filter(i -> timed.all.get(i).boundSlot() >= 0)
            .toArray();
    until = model.setup.model().until();
    saved = new double[2 * timed.terms.size()];
  }

  /** Begins a bracket. False if a rate is negative or undefined at this time. */
  boolean renew(double[] v, int o, double time) {
    double last = v[o + timed.lengthSlot];
    double length = last > 0 ? 2 * last : 1;
    double to;
    double waste;
    while (true) {
      to = Math.max(time + length, Math.nextUp(time));
      waste = open(v, o, time, to, -DEFICIT / (to - time));
      if (waste <= WASTED
          || to == Math.nextUp(time)
          || (Double.isNaN(waste)
              && length <= SHORTEST_UNDEFINED * Math.max(time, 1e-3 * Math.min(1, until)))) {
        break;
      }
      // Waste grows at least in proportion to the length.
      length *= waste > 64 * WASTED ? 0.125 : 0.5;
    }
    v[o + timed.lengthSlot] = to - time;
    if (Double.isNaN(waste) || isBelowZero(v, o)) {
      // A rate that reaches 0 just at the end may be rounded to under it.
      if (!(isValid(v, o, time) || time >= until)) {
        return false;
      }
      if (Double.isNaN(waste)) {
        open(v, o, time, to, STANDING);
      }
    } else if (waste == 0 && open(v, o, time, Double.POSITIVE_INFINITY, 0) != 0) {
      open(v, o, time, to, -DEFICIT / (to - time));
    }
    interpret(v, o);
    return true;
  }

  /** Bounds the terms again in the same bracket, as after a change of parameters. */
  void restore(double[] v, int o) {
    double from = v[o + timed.fromSlot];
    if (!Double.isNaN(from)) {
      boundTerms(v, o, from, v[o + timed.floorSlot] == STANDING ? from : v[o + timed.toSlot]);
      interpret(v, o);
    }
  }

  /** Whether any bounds are kept in slots. */
  boolean interprets() {
    return interpreted.length > 0;
  }

  /** Brings those up to date with the counts. */
  void interpret(double[] v, int o) {
    for (int i : interpreted) {
      Interval bounds = rates.bounds(i, v, o);
      int at = o + timed.all.get(i).boundSlot();
      v[at] = bounds.low();
      v[at + 1] = Operator.upperBound(bounds.low(), bounds.high(), v[o + timed.floorSlot]);
    }
  }

  /** The true rate of one of the timed channels. */
  double rate(double[] v, int o, int place, double time) {
    System.arraycopy(v, o + timed.termSlot, saved, 0, saved.length);
    boundTerms(v, o, time, time);
    double rate = rates.bounds(place, v, o).high();
    System.arraycopy(saved, 0, v, o + timed.termSlot, saved.length);
    return rate;
  }

  private boolean isValid(double[] v, int o, double time) {
    return IntStream.range(0, timed.all.size())
        .mapToDouble(i -> rate(v, o, i, time))
        .allMatch(rate -> rate >= 0 && rate <= Double.MAX_VALUE);
  }

  private boolean isBelowZero(double[] v, int o) {
    for (int i = 0; i < timed.all.size(); i++) {
      if (rates.bounds(i, v, o).low() < 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * Sets a bracket, and returns the most candidates that it may waste. NaN if a rate may be
   * invalid.
   */
  private double open(double[] v, int o, double from, double to, double floor) {
    v[o + timed.fromSlot] = from;
    v[o + timed.toSlot] = to < TimeBounds.FOREVER ? to : Double.POSITIVE_INFINITY;
    v[o + timed.floorSlot] = floor;
    boundTerms(v, o, from, floor == STANDING ? from : v[o + timed.toSlot]);
    double spread = 0;
    for (int i = 0; i < timed.all.size(); i++) {
      Interval bounds = rates.bounds(i, v, o);
      spread +=
          bounds.low() >= floor && bounds.high() <= Double.MAX_VALUE
              ? bounds.high() - bounds.low()
              : Double.NaN;
    }
    return spread == 0 ? 0 : spread * (to - from);
  }

  private void boundTerms(double[] v, int o, double from, double to) {
    terms.during(from, Math.max(from, Math.min(to, TimeBounds.FOREVER)), v, o);
    for (int term = 0; term < timed.terms.size(); term++) {
      Interval bounds = terms.of(term);
      v[o + timed.termSlot + 2 * term] = bounds.low();
      v[o + timed.termSlot + 2 * term + 1] = bounds.high();
    }
  }
}
