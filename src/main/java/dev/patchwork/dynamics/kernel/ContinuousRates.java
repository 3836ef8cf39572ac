package dev.patchwork.dynamics.kernel;

import dev.patchwork.dynamics.time.WindowMeans;
import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A network's rates in one patch at real-valued counts: first each reaction's, then each species'
 * movement rate. Threads may share it.
 */
public final class ContinuousRates {
  private static final List<DoubleUnaryOperator> ROUNDINGS =
      List.of(Math::floor, Math::ceil, Math::rint);

  private final PointModel pointModel;
  private final List<Reaction> reactions;
  private final CompiledFormulas formulas;
  private final int size;
  private final List<Expression> laws;
  private final BitSet reacting = new BitSet();

  // Every reaction's changes in one list, for a loop without nesting.
  private final int[] changer;
  private final int[] changed;
  private final double[] amounts;

  /** With one of each reaction's two rate laws. */
  public ContinuousRates(PointModel pointModel, Function<Reaction, Expression> law) {
    this.pointModel = pointModel;
    reactions = ((ReactionNetwork) pointModel.model().population()).reactions();
    List<Expression> all =
        Stream.concat(reactions.stream().map(law), pointModel.model().movement().stream())
            .map(pointModel::localise)
            .toList();
    formulas = CompiledFormulas.compile(all);
    size = all.size();
    laws = all;
    List<Reaction.Change> changes = reactions.stream().flatMap(r -> r.changes().stream()).toList();
    changed = changes.stream().mapToInt(Reaction.Change::species).toArray();
    amounts = changes.stream().mapToDouble(Reaction.Change::amount).toArray();
    changer =
        IntStream.range(0, reactions.size())
            .flatMap(r -> reactions.get(r).changes().stream().mapToInt(unused -> r))
            .toArray();
    bind();
  }

  /** Takes account of the parameters' present values. */
  public void bind() {
    reacting.clear();
    for (int i = 0; i < changed.length; i++) {
      if (!switchedOff(laws.get(changer[i]))) {
        reacting.set(changed[i]);
      }
    }
  }

  /** Whether a law has a factor that is always zero. */
  private boolean switchedOff(Expression law) {
    if (law instanceof Expression.Apply apply) {
      return apply.operator() == Operator.MULTIPLY
          ? switchedOff(apply.operand(0)) || switchedOff(apply.operand(1))
          : apply.operator() == Operator.DIVIDE && switchedOff(apply.operand(0));
    }
    return !(law instanceof Expression.Slot)
        && law.evaluate(amounts, 0, pointModel.parameters()) == 0;
  }

  /** Whether any reaction can change a species. */
  public boolean reacts(int species) {
    return reacting.get(species);
  }

  public List<Reaction> reactions() {
    return reactions;
  }

  /** Localised, in the order of the rates. */
  public List<Expression> laws() {
    return laws;
  }

  /** The number of rates. */
  public int size() {
    return size;
  }

  /** Where a species' movement rate stands among the rates. */
  public int movement(int species) {
    return reactions.size() + species;
  }

  /** The net change of a species when a reaction fires. */
  public int amount(int reaction, int species) {
    for (Reaction.Change change : reactions.get(reaction).changes()) {
      if (change.species() == species) {
        return change.amount();
      }
    }
    return 0;
  }

  /**
   * Writes the rates at counts that are not negative. An impossible rate is written as 0.
   *
   * @return the index of the first rate that is an error, or −1
   */
  public int rates(double[] state, int offset, double[] rates) {
    written(state, offset, rates);
    return validate(state, offset, rates);
  }

  private int validate(double[] state, int offset, double[] rates) {
    int error = -1;
    for (int i = 0; i < size; i++) {
      if (!(rates[i] >= 0 && rates[i] <= Double.MAX_VALUE)) {
        if (error < 0 && !excused(i, rates[i], state, offset)) {
          error = i;
        }
        rates[i] = 0;
      }
    }
    return error;
  }

  /** Writes the rates as their formulas give them, possible or not. */
  public void written(double[] state, int offset, double[] rates) {
    formulas.evaluate(state, offset, pointModel.parameters(), rates);
  }

  /** Like {@link #rates}, with 0 for each reaction that uses up a species that is absent. */
  public int possibleRates(double[] state, int offset, double[] rates) {
    written(state, offset, rates);
    return makePossible(state, offset, rates);
  }

  /** The means of the rates over windows, for one thread. Null if none reads the time. */
  public @Nullable WindowMeans means() {
    return pointModel.timeSlots().count() == 0 ? null : new WindowMeans(pointModel, laws, formulas);
  }

  /** Whether a reaction lacks a species that it uses up, or that its rate is a multiple of. */
  public boolean lacksSpecies(int reaction, double[] state) {
    return reactions.get(reaction).changes().stream()
            .anyMatch(c -> c.amount() < 0 && state[c.species()] <= 0)
        || RateSimplifier.factors(laws.get(reaction), size - reactions.size()).stream()
            .anyMatch(s -> state[s] <= 0);
  }

  /** As {@link #possibleRates}, given the rates as written. */
  public int makePossible(double[] state, int offset, double[] rates) {
    int error = validate(state, offset, rates);
    dropLacking(state, offset, rates);
    return error;
  }

  /** Likewise, without asking whether a rate is an error. */
  public void dropImpossible(double[] state, double[] rates) {
    for (int i = 0; i < size; i++) {
      rates[i] = rates[i] > 0 && rates[i] <= Double.MAX_VALUE ? rates[i] : 0;
    }
    dropLacking(state, 0, rates);
  }

  private void dropLacking(double[] state, int offset, double[] rates) {
    for (int i = 0; i < changed.length; i++) {
      if (amounts[i] < 0 && state[offset + changed[i]] <= 0) {
        rates[changer[i]] = 0;
      }
    }
  }

  /** Adds to the counts at an offset what so many firings of each reaction do. */
  public void add(double[] firings, double[] counts, int offset) {
    for (int i = 0; i < changed.length; i++) {
      counts[offset + changed[i]] += amounts[i] * firings[changer[i]];
    }
  }

  /** Like {@link #add}, but gains and losses both count as positive. */
  public void addTurnover(double[] firings, double[] counts, int offset) {
    for (int i = 0; i < changed.length; i++) {
      counts[offset + changed[i]] += Math.abs(amounts[i]) * firings[changer[i]];
    }
  }

  /**
   * Writes bounds on each count's drift Σ ν·a, and on its variance Σ ν²·a, from bounds on the
   * rates.
   */
  public void moments(
      double[] least, double[] most, double[] lowest, double[] highest, double[] noise) {
    Arrays.fill(lowest, 0);
    Arrays.fill(highest, 0);
    Arrays.fill(noise, 0);
    for (int i = 0; i < changed.length; i++) {
      lowest[changed[i]] += amounts[i] * (amounts[i] > 0 ? least : most)[changer[i]];
      highest[changed[i]] += amounts[i] * (amounts[i] > 0 ? most : least)[changer[i]];
      noise[changed[i]] += amounts[i] * amounts[i] * most[changer[i]];
    }
  }

  /** What a rate belongs to, for messages. */
  public String name(int rate) {
    return rate < reactions.size()
        ? "reaction '" + reactions.get(rate).name() + "'"
        : "the movement of " + pointModel.model().species().get(rate - reactions.size());
  }

  /** A {@link PatchFault}'s cause for the error that {@link #rates} found. */
  public String cause(int rate, double[] state, int offset) {
    String kind = rate < reactions.size() ? " has propensity " : " has rate ";
    return name(rate) + kind + NumberText.exact(raw(rate, state, offset));
  }

  /** The quickest process in a patch, and how many times it relaxes in a unit of time. */
  public record Pace(int rate, double perTime) {}

  /**
   * Finds the largest |ν·∂a/∂n| over the reactions and the species that they change, given each
   * count's scale.
   */
  public Pace quickest(double[] state, int offset, IntToDoubleFunction scale) {
    double[] base = new double[size];
    double[] moved = new double[size];
    written(state, offset, base);
    Pace quickest = new Pace(0, 0);
    for (int s = 0; s < size - reactions.size(); s++) {
      double[] nearby = Arrays.copyOfRange(state, offset, offset + pointModel.width());
      double step = 1e-6 * (Math.abs(nearby[s]) + scale.applyAsDouble(s));
      nearby[s] += step;
      written(nearby, 0, moved);
      for (int r = 0; r < reactions.size(); r++) {
        double pace = Math.abs(amount(r, s) * (moved[r] - base[r])) / step;
        boolean quicker = pace > quickest.perTime() && Double.isFinite(pace);
        quickest = quicker ? new Pace(r, pace) : quickest;
      }
    }
    return quickest;
  }

  /**
   * Whether individuals would never meet this value: there are none to act on, or the law dips
   * below zero only between whole counts, as X·(X − 1) does.
   */
  public boolean excused(int rate, double value, double[] state, int offset) {
    boolean nobody =
        rate < reactions.size()
            ? reactions.get(rate).changes().stream()
                .anyMatch(change -> change.amount() < 0 && state[offset + change.species()] <= 0)
            : state[offset + rate - reactions.size()] <= 0;
    if (nobody || !Double.isFinite(value)) {
      return nobody;
    }
    for (DoubleUnaryOperator rounding : ROUNDINGS) {
      double[] whole = Arrays.copyOfRange(state, offset, offset + pointModel.width());
      for (int s = 0; s < size - reactions.size(); s++) {
        whole[s] = rounding.applyAsDouble(whole[s]);
      }
      // A law such as −k·X vanishes with X, which does not make it right above zero.
      double there = raw(rate, whole, 0);
      if (there > 0 || (there == 0 && !vanished(whole, state, offset, rate))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the rate is negative again one individual above each count that rounded to zero. */
  private boolean vanished(double[] whole, double[] state, int offset, int rate) {
    for (int s = 0; s < size - reactions.size(); s++) {
      whole[s] = whole[s] == 0 && state[offset + s] > 0 ? 1 : whole[s];
    }
    return raw(rate, whole, 0) < 0;
  }

  private double raw(int rate, double[] state, int offset) {
    double[] values = new double[size];
    formulas.evaluate(state, offset, pointModel.parameters(), values);
    return values[rate];
  }
}
