package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.steps.Comparisons;
import dev.patchwork.dynamics.steps.Linearisation;
import dev.patchwork.dynamics.time.TimeBounds;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Interval;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the length of a leap from a patch's state alone, so that none is ever rejected, which
 * would bias it.
 *
 * <p>No count's mean change or standard deviation may pass the tolerance (Cao, Gillespie and
 * Petzold 2006), but for the noise of {@link PassiveSpecies}. A leap is also short beside the time
 * in which the counts relax, changes no rate by more than the tolerance, and stays four standard
 * deviations clear of any condition.
 */
final class LeapPlanner {
  /** A reaction that is expected to fire less often than this in a leap fires at its own time. */
  private static final double SELDOM = 0.25;

  private static final double DEVIATIONS = 4;

  private final LeapModel model;
  private final BoundsProgram.Machine switches;
  private final BoundsProgram.Machine alarms;
  private final BoundsProgram.Machine peaks;
  private final @Nullable TimeBounds overTime;
  final Linearisation slopes;

  /** The single events that cost as much as a leap. */
  private final double worth;

  /** The state in hand, its rates, and which of them cannot leap. */
  final double[] state;

  final double[] rates;
  private final boolean[] critical;

  private final double[] drift;
  private final double[] noise;
  private final double[] moved;
  private final double[] later;
  private final double[] box;
  private double since;
  private double leaping;

  /** The least and the most that each rate may be in the leap last tried. */
  private final double[] least;

  private final double[] most;

  LeapPlanner(LeapModel model) {
    this.model = model;
    switches = model.switches.new Machine();
    alarms = model.alarms.new Machine();
    peaks = model.peaks.new Machine();
    overTime =
        model.time.count() == 0 ? null : new TimeBounds(model.time, model.laws, model.parameters);
    slopes = new Linearisation(model.species, model.width, model.tolerance, this::leapingDrift);
    worth = 12 + model.reactions * (2 + model.species / 40.0);
    state = new double[model.width];
    moved = new double[model.width];
    box = new double[2 * model.width];
    rates = new double[model.reactions];
    later = new double[model.reactions];
    least = new double[model.reactions];
    most = new double[model.reactions];
    critical = new boolean[model.reactions];
    drift = new double[model.species];
    noise = new double[model.species];
  }

  void look(double[] states, int offset, double time) {
    since = time;
    System.arraycopy(states, offset, state, 0, state.length);
    model.rates(state, time, rates);
    for (int r = 0; r < rates.length; r++) {
      critical[r] = model.isCritical(r, state);
    }
  }

  boolean leaps(int reaction, double length) {
    return !critical[reaction] && rates[reaction] * length >= SELDOM;
  }

  /** The longest leap that the counts allow, or 0 if none would pay. */
  double longest() {
    Arrays.fill(drift, 0);
    Arrays.fill(noise, 0);
    leaping = 0;
    double single = 0;
    for (int r = 0; r < rates.length; r++) {
      leaping += critical[r] ? 0 : rates[r];
      single += critical[r] ? rates[r] : 0;
      for (int i = 0; i < model.changes[r].length && !critical[r]; i += 2) {
        double amount = model.changes[r][i + 1];
        drift[model.changes[r][i]] += amount * rates[r];
        noise[model.changes[r][i]] += amount * amount * rates[r];
      }
    }
    if (!(leaping > worth * single)) {
      return 0;
    }
    double length = Double.MAX_VALUE;
    for (int s = 0; s < drift.length; s++) {
      double room = model.spread[s] * state[s];
      length =
          noise[s] == 0
              ? length
              : Math.min(
                  length,
                  Math.min(
                      model.tolerance * state[s] / Math.abs(drift[s]), room * room / noise[s]));
    }
    return pays(length) && length < Double.MAX_VALUE ? length : 0;
  }

  private boolean pays(double length) {
    return leaping * length >= worth && since + length > since;
  }

  /** The leaps in a unit of time that relaxation and cycles ask for. */
  double steps() {
    return slopes.steps(state, drift, noise, since);
  }

  private void leapingDrift(double[] counts, double[] out) {
    model.rates(counts, since, later);
    Arrays.fill(out, 0);
    for (int r = 0; r < rates.length; r++) {
      model.apply(r, critical[r] ? 0 : later[r], out);
    }
  }

  /** The length to take, at most the given one; 0 if none pays. */
  double shortened(double longest, double steps) {
    double length = Math.min(Math.min(longest, model.longest), 1 / steps);
    while (pays(length)) {
      double excess = excess(length);
      if (excess <= 1) {
        return length;
      }
      length *= Math.max(0.1, 0.9 / excess);
    }
    return 0;
  }

  /** By what factor a leap is too long, about. It leaves the rates at its expected end. */
  private double excess(double length) {
    System.arraycopy(state, 0, moved, 0, state.length);
    for (int s = 0; s < drift.length; s++) {
      moved[s] += drift[s] * length;
    }
    model.rates(moved, since + length, later);
    double excess = 0;
    for (int r = 0; r < rates.length; r++) {
      least[r] = Math.min(rates[r], later[r]);
      most[r] = Math.max(rates[r], later[r]);
      excess = Math.max(excess, hidden(least[r], most[r], length));
    }
    if (overTime != null && excess <= 1) {
      overTime.during(since, since + length, state, 0);
      for (int r = 0; r < rates.length; r++) {
        Interval bounds = overTime.of(r);
        most[r] = Math.max(most[r], bounds.high());
        least[r] = Math.min(least[r], Math.max(0, bounds.low()));
        excess =
            Math.max(
                excess,
                bounds.low() >= 0
                    ? hidden(bounds.low(), bounds.high(), length)
                    : bounds.low() == bounds.high() ? 0 : 2);
      }
    }
    return excess <= 1 && !isClear(length) ? 2 : excess;
  }

  /**
   * A rate's change, beside what may be hidden: a share of it, or so small a part of one firing.
   */
  private double hidden(double low, double high, double length) {
    double change = (high - low) / model.tolerance;
    return change == 0
        ? 0
        : change < Double.MAX_VALUE ? Math.min(change / high, 30 * change * length) : 2;
  }

  private boolean isClear(double length) {
    if (model.switchCount == 0 && model.peaked.length == 0 && model.model.alarms.isEmpty()) {
      return true;
    }
    for (int slot = 0; slot < state.length; slot++) {
      double spread = slot < drift.length ? DEVIATIONS * Math.sqrt(noise[slot] * length) : 0;
      box[2 * slot] = Math.min(state[slot], moved[slot]) - spread;
      box[2 * slot + 1] = Math.max(state[slot], moved[slot]) + spread;
    }
    for (int i = 0; i < model.peaked.length; i++) {
      double highest = peaks.bounds(i, box, 0).high();
      int r = model.peaked[i];
      if (highest > 2 * Math.max(rates[r], later[r])) {
        if (30 * highest * length > model.tolerance) {
          return false;
        }
        most[r] = Math.max(most[r], highest);
      }
    }
    if (!Comparisons.areSettled(switches, model.switchCount, box)) {
      return false;
    }
    for (int i = 0; i < model.model.alarms.size(); i++) {
      Interval bounds = alarms.bounds(i, box, 0);
      if (bounds.low() != 0 || bounds.high() != 0) {
        return false;
      }
    }
    return true;
  }

  double waitingTime(double hazard, double length) {
    double first = 0;
    double last = 0;
    for (int r = 0; r < rates.length; r++) {
      if (!leaps(r, length)) {
        first += rates[r];
        last += later[r];
      }
    }
    return hazard >= (first + last) / 2 * length
        ? Double.POSITIVE_INFINITY
        : 2
            * hazard
            / (first
                + Math.sqrt(Math.max(0, first * first + 2 * hazard * (last - first) / length)));
  }

  /**
   * A bound on the sum of those rates, or 0 if straight lines will do. A small rate may do anything
   * within a leap, such as come and go. Candidates at the bound's rate are then thinned. The factor
   * allows for the counts' noise.
   */
  double ceiling(double length) {
    double sum = 0;
    boolean straight = true;
    for (int r = 0; r < rates.length; r++) {
      if (!leaps(r, length)) {
        sum += most[r];
        straight &= most[r] - least[r] <= model.tolerance * most[r];
      }
    }
    return straight ? 0 : 2 * sum;
  }
}
