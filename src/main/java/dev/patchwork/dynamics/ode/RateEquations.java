package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.kernel.LawForms;
import dev.patchwork.dynamics.neighbours.LinkTerms;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.PathBounds;
import dev.patchwork.expression.PathBoundsEvaluator;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.space.Space;
import dev.patchwork.model.time.TimeSlots;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The deterministic limit of all patches as one system. Its vector holds each patch's counts in
 * turn. Rounding may leave one just below zero, which is read as zero.
 */
public final class RateEquations {

  private final PointModel pointModel;
  private final ContinuousRates rateLaws;
  private final LinkFlows links;
  private final @Nullable NeighbourViews views;
  private final double[] states;
  private final int species;
  private final int width;
  private final int patches;
  private final int[] moving;
  private final int[] absent;
  private final double[][] leaving;
  private final double[] rates;

  private final boolean asWritten;
  private final boolean signed;
  private final CountScales scales;
  private final SpanClock clock;

  /** The rates in terms of slots and numbers, without movement if there is nowhere to go. */
  private final List<Expression> laws;

  /** The rates that are more than sums, products and ratios of positive terms. */
  private final int[] intricate;

  private final BitSet mayBeNegative = new BitSet();
  private boolean suspect = true;

  /**
   * With every rate as written.
   *
   * @param states {@link PointModel#width} numbers for each patch of the space; their counts are
   *     overwritten by every evaluation
   */
  public RateEquations(
      PointModel pointModel, ContinuousRates limits, Space space, double[] states) {
    this(pointModel, limits, space, states, new int[0], true);
  }

  /**
   * For a state that individuals will start from, where a negative rate is an error and the time
   * stays at 0.
   *
   * @param absent species that are held at zero
   */
  public RateEquations(PointModel pointModel, Space space, double[] states, int[] absent) {
    this(
        pointModel, new ContinuousRates(pointModel, Reaction::limit), space, states, absent, false);
    IntStream.range(0, species).forEach(s -> scales.matters(s, 1));
  }

  private RateEquations(
      PointModel pointModel,
      ContinuousRates limits,
      Space space,
      double[] states,
      int[] absent,
      boolean asWritten) {
    this.pointModel = pointModel;
    this.states = states;
    this.absent = absent;
    this.asWritten = asWritten;
    signed = asWritten && ((ReactionNetwork) pointModel.model().population()).signed();
    rateLaws = limits;
    links = new LinkFlows(space);
    views =
        LinkTerms.of(pointModel)
            .map(terms -> new NeighbourViews(terms, BlockLayout.of(space, space.patches()), 0))
            .orElse(null);
    clock = new SpanClock(asWritten ? pointModel.timeSlots() : new TimeSlots(0, 0, List.of()));
    species = pointModel.model().species().size();
    width = pointModel.width();
    patches = space.patches();
    // One patch may stand for many, and its movement rates are then still to be judged.
    List<Expression> movement =
        pointModel.model().space().patches() == 1 ? List.of() : pointModel.model().movement();
    moving =
        IntStream.range(0, patches == 1 ? 0 : species)
            .filter(s -> !movement.get(s).equals(Expression.Constant.ZERO))
            .toArray();
    leaving = new double[moving.length][patches];
    rates = new double[rateLaws.size()];
    scales = new CountScales(species, counts(), signed);
    laws =
        Stream.concat(rateLaws.reactions().stream().map(Reaction::limit), movement.stream())
            .map(
                law ->
                    PathBoundsEvaluator.folded(pointModel.localise(law), pointModel.parameters()))
            .toList();
    intricate =
        IntStream.range(0, laws.size()).filter(r -> !LawForms.isPlain(laws.get(r))).toArray();
    IntStream.of(intricate)
        .filter(r -> LawForms.subtracts(laws.get(r)))
        .forEach(mayBeNegative::set);
  }

  SpanClock clock() {
    return clock;
  }

  /** Sets the time for the evaluations that follow. */
  void at(double time) {
    clock.write(time, states, width);
  }

  int patches() {
    return patches;
  }

  /** Whether amounts may fall below zero. */
  boolean signed() {
    return signed;
  }

  ContinuousRates rateLaws() {
    return rateLaws;
  }

  CountScales scales() {
    return scales;
  }

  List<Expression> laws() {
    return laws;
  }

  double outflow(int patch) {
    return links.outflow(patch);
  }

  /** The rates that subtract, or have been seen below zero. Callers do not change the set. */
  BitSet mayBeNegative() {
    return mayBeNegative;
  }

  /** The counts in the states, as a vector. */
  public double[] counts() {
    double[] counts = new double[patches * species];
    Arrays.setAll(counts, i -> states[i / species * width + i % species]);
    return counts;
  }

  /** Writes a vector into the states. */
  public void load(double[] counts) {
    load(counts, s -> false);
  }

  /** Likewise, with zero for the chosen species where they have died out. */
  public void load(double[] counts, IntPredicate mortal) {
    for (int s = 0; s < species; s++) {
      double from = scales.overshoot(s);
      double to = mortal.test(s) ? scales.extinct(s) : 0;
      for (int patch = 0; patch < patches; patch++) {
        double count = counts[patch * species + s];
        states[patch * width + s] = count <= to && count >= from ? 0 : count;
      }
    }
    if (views != null) {
      views.sumAll(states, width);
    }
  }

  /** A patch's slots between two shares of a step, as the rates read them. */
  IntFunction<PathBounds> along(DormandPrinceStep step, int patch, double start, double end) {
    return slot -> {
      if (clock.holds(slot)) {
        return clock.between(slot, step.time(start), step.time(end));
      }
      if (slot >= species) {
        return PathBounds.constant(states[patch * width + slot]);
      }
      PathBounds count = step.between(patch * species + slot, start, end);
      boolean unresolved = count.size() <= scales.tolerance(slot, 0);
      return (unresolved ? PathBounds.constant(count.last()) : count)
          .zeroWithin(scales.overshoot(slot), 0);
    };
  }

  /** Writes each count's rate of change. */
  void derive(double[] counts, double[] change) {
    load(counts);
    derive(change);
  }

  /** Likewise for the states as they are loaded. */
  void derive(double[] change) {
    Arrays.fill(change, 0);
    for (int patch = 0; patch < patches; patch++) {
      suspect |= evaluate(patch) >= 0;
      rateLaws.add(rates, change, patch * species);
      depart(patch);
    }
    carry(-1, change);
    for (int s = 0; s < species && !signed; s++) {
      for (int patch = 0; patch < patches; patch++) {
        if (states[patch * width + s] == 0 && change[patch * species + s] < 0) {
          evaluate(patch);
          new Rationing(rateLaws, species, states, patch * width)
              .apply(rates, change, patch * species);
        }
      }
    }
    for (int s : absent) {
      for (int patch = 0; patch < patches; patch++) {
        change[patch * species + s] = 0;
      }
    }
  }

  /** Writes a patch's rates, with 0 for one that is impossible; returns the first error or −1. */
  private int evaluate(int patch) {
    if (!asWritten) {
      return rateLaws.rates(states, patch * width, rates);
    }
    rateLaws.written(states, patch * width, rates);
    int error = -1;
    for (int r = 0; r < rates.length; r++) {
      if (!(rates[r] >= 0 && rates[r] <= Double.MAX_VALUE)) {
        boolean finite = Double.isFinite(rates[r]);
        if (finite && r < laws.size()) {
          mayBeNegative.set(r);
        }
        if (!finite || r >= rateLaws.reactions().size()) {
          error = error < 0 && !excused(r, patch) ? r : error;
          rates[r] = 0;
        }
      }
    }
    return error;
  }

  /** A negative amount is not an absent one, so it excuses no undefined rate. */
  private boolean excused(int rate, int patch) {
    boolean overdrawn =
        signed
            && rate < rateLaws.reactions().size()
            && rateLaws.reactions().get(rate).changes().stream()
                .noneMatch(c -> c.amount() < 0 && states[patch * width + c.species()] == 0);
    return !overdrawn && rateLaws.excused(rate, rates[rate], states, patch * width);
  }

  private void depart(int patch) {
    for (int i = 0; i < moving.length; i++) {
      leaving[i][patch] = states[patch * width + moving[i]] * rates[rateLaws.movement(moving[i])];
    }
  }

  private void carry(double sign, double[] out) {
    for (int i = 0; i < moving.length; i++) {
      links.carry(leaving[i], sign, out, moving[i], species);
    }
  }

  /**
   * Each count's gains plus its losses, also those that cancel inside one rate.
   *
   * @param slots for each patch, the slots at which a rate's terms are measured
   */
  double[] turnover(double[] counts, IntFunction<IntFunction<PathBounds>> slots) {
    double[] turnover = new double[counts.length];
    load(counts);
    for (int patch = 0; patch < patches; patch++) {
      evaluate(patch);
      for (int r = 0; r < rates.length; r++) {
        rates[r] = Math.abs(rates[r]);
      }
      for (int r : intricate) {
        rates[r] =
            Math.max(rates[r], PathBoundsEvaluator.of(laws.get(r), slots.apply(patch)).size());
      }
      rateLaws.addTurnover(rates, turnover, patch * species);
      depart(patch);
      for (double[] sent : leaving) {
        sent[patch] = Math.abs(sent[patch]);
      }
    }
    carry(1, turnover);
    return turnover;
  }

  /** Has {@link #fault} look at the rates, as it does by itself once one has been an error. */
  public void distrust(boolean distrusted) {
    suspect = distrusted;
  }

  /** What is wrong with the loaded states, if anything. */
  public @Nullable PatchFault fault(double time) {
    at(time);
    double most = pointModel.model().numerics().maxCount();
    for (int patch = 0; patch < patches; patch++) {
      int offset = patch * width;
      for (int s = 0; s < species; s++) {
        if (!(Math.abs(states[offset + s]) <= most)) {
          return PatchFault.of(
              pointModel, PatchFault.runaway(pointModel, s), patch, time, states, offset);
        }
      }
      int error = suspect ? evaluate(patch) : -1;
      if (error >= 0) {
        return PatchFault.of(
            pointModel, rateLaws.cause(error, states, offset), patch, time, states, offset);
      }
    }
    return null;
  }

  public Equilibrium equilibrium() {
    return new Equilibrium(this, pointModel, states);
  }
}
