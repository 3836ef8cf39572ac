package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.PathBounds;
import dev.patchwork.expression.PathBoundsEvaluator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionFlag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The outcomes and {@code when} interventions under continuous change. Each comparison in them is
 * followed by itself, so that a condition is seen even if it holds only for an instant.
 */
final class ConditionCrossings {

  private static final Set<Operator> LOGIC = Set.of(Operator.AND, Operator.OR, Operator.NOT);

  /** Sides that swap order within this share of their terms have met; otherwise one jumped. */
  private static final double MEETING = 1e-6;

  private final TrialSetup setup;
  private final PointModel pointModel;
  private final CountScales scales;
  private final int patches;
  private final int species;
  private final Map<Integer, Expression> whens = new TreeMap<>();

  /** The formulas whose signs decide the conditions: in each patch, and on the totals. */
  private final List<Expression> local = new ArrayList<>();

  private final List<Expression> global = new ArrayList<>();
  private final BitSet mortal = new BitSet();
  private final byte[] signs;
  private final int[] watchedTerms;

  /** For states of this many patches, which stand for equal shares of the scenario's. */
  ConditionCrossings(TrialSetup setup, int patches, CountScales scales) {
    this.setup = setup;
    this.patches = patches;
    this.scales = scales;
    pointModel = setup.pointModel();
    species = scales.species();
    List<Intervention> all = setup.model().interventions();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).trigger() instanceof Intervention.When when) {
        whens.put(i, folded(pointModel.localise(when.condition())));
      }
    }
    whens.values().forEach(condition -> collect(condition, true, local));
    for (Definition outcome : setup.outcomes()) {
      collect(folded(outcome.formula()), true, global);
    }
    watchedTerms = setup.watchedTerms();
    for (int slot : watchedTerms) {
      // A term such as I > 0 waits for a species to die out.
      setup
          .patchTerm(slot)
          .forEachLeaf(
              leaf -> {
                if (leaf instanceof Expression.Slot count) {
                  mortal.set(count.index());
                }
              });
    }
    signs = new byte[patches * local.size() + global.size()];
  }

  private Expression folded(Expression formula) {
    return PathBoundsEvaluator.folded(formula, pointModel.parameters());
  }

  private void collect(Expression formula, boolean truth, List<Expression> gaps) {
    if (formula instanceof Expression.Apply apply && apply.operator().isComparison()) {
      follow(apply.operator(), apply.operand(0), apply.operand(1), gaps);
    } else if (truth && !(formula instanceof Expression.Apply a && LOGIC.contains(a.operator()))) {
      follow(Operator.UNEQUAL, formula, Expression.Constant.ZERO, gaps);
    }
    if (formula instanceof Expression.Apply apply) {
      for (int i = 0; i < apply.operands().size(); i++) {
        boolean tested =
            LOGIC.contains(apply.operator()) || (apply.operator() == Operator.IF && i == 0);
        collect(apply.operand(i), tested, gaps);
      }
    }
  }

  private void follow(Operator comparison, Expression a, Expression b, List<Expression> gaps) {
    Expression gap = Operator.SUBTRACT.of(a, b);
    gaps.add(gap);
    Expression side = a instanceof Expression.Constant ? a : b;
    double threshold = side instanceof Expression.Constant c ? c.value() : Double.NaN;
    boolean exact =
        threshold == 0 || comparison == Operator.EQUAL || comparison == Operator.UNEQUAL;
    gap.forEachLeaf(
        leaf -> {
          if (leaf instanceof Expression.Slot slot && slot.index() < species) {
            mortal.set(slot.index(), exact || mortal.get(slot.index()));
            if (isSum(a) && isSum(b)) {
              scales.matters(slot.index(), threshold);
            }
          }
        });
  }

  /** Whether a side is in the unit of the counts. */
  private static boolean isSum(Expression side) {
    return !(side instanceof Expression.Apply apply)
        || (apply.operator() == Operator.ADD
            && apply.operands().stream().allMatch(ConditionCrossings::isSum));
  }

  /**
   * Whether a species is read as zero once it has died out, since a condition may wait for that.
   */
  boolean isMortal(int index) {
    return mortal.get(index);
  }

  /** Notes each comparison's side in these states. Nothing can happen while they stay the same. */
  void remember(double[] states) {
    int next = 0;
    for (int patch = 0; patch < patches && !local.isEmpty(); patch++) {
      for (Expression gap : local) {
        signs[next++] =
            sign(gap.evaluate(states, patch * pointModel.width(), pointModel.parameters()));
      }
    }
    double[] totals = global.isEmpty() ? states : totals(states);
    for (Expression gap : global) {
      signs[next++] = sign(gap.evaluate(totals, 0, pointModel.parameters()));
    }
  }

  private static byte sign(double gap) {
    return Double.isNaN(gap) ? 2 : (byte) Math.signum(gap);
  }

  /** Searches a step for the first comparison to change side, and those within a tie of it. */
  FirstChangeSearch firstChange(DormandPrinceStep step, double[] states, double tie) {
    FirstChangeSearch change = new FirstChangeSearch(tie);
    for (int turn = 0; turn < patches && !local.isEmpty(); turn++) {
      int patch = FirstChangeSearch.scrambled(turn, patches);
      int next = patch * local.size();
      for (Expression gap : local) {
        search(
            change,
            signs[next++],
            (a, b) ->
                PathBoundsEvaluator.of(
                    gap,
                    slot ->
                        slot < species
                            ? count(step, patch, slot, a, b)
                            : PathBounds.constant(states[patch * pointModel.width() + slot])));
      }
    }
    int next = patches * local.size();
    for (Expression gap : global) {
      search(
          change,
          signs[next++],
          (a, b) ->
              PathBoundsEvaluator.of(
                  gap,
                  slot ->
                      slot < species ? total(step, slot, a, b) : sum(step, states, slot, a, b)));
    }
    return change;
  }

  private static void search(FirstChangeSearch change, byte side, FirstChangeSearch.Quantity gap) {
    change.search(
        gap,
        e -> sign(e.last()) != side,
        e -> (sign(e.first()) == side && e.keepsSign()) || e.isNarrow());
  }

  private PathBounds count(DormandPrinceStep step, int patch, int index, double start, double end) {
    return step.between(patch * species + index, start, end)
        .zeroWithin(scales.overshoot(index), isMortal(index) ? scales.extinct(index) : 0);
  }

  private PathBounds total(DormandPrinceStep step, int index, double start, double end) {
    PathBounds total = PathBounds.constant(0);
    for (int patch = 0; patch < patches; patch++) {
      total = total.plus(copies(), count(step, patch, index, start, end));
    }
    return total;
  }

  private PathBounds sum(
      DormandPrinceStep step, double[] states, int slot, double start, double end) {

    PathBounds sum = PathBounds.constant(0);
    for (int patch = 0; patch < patches; patch++) {
      int here = patch;

      IntFunction<PathBounds> slots =
          s ->
              s < species
                  ? count(step, here, s, start, end)
                  : PathBounds.constant(states[here * pointModel.width() + s]);
      sum =
          sum.plus(copies(), PathBoundsEvaluator.of(folded(setup.placedTerm(slot, patch)), slots));
    }
    return sum;
  }

  /** The first outcome that holds in these states, or −1. */
  int outcome(double[] states) {
    return outcomeAtMeeting(states, states);
  }

  /**
   * Likewise at the instant between two adjacent states, where X >= 10 holds but X > 10 does not.
   */
  int outcomeAtMeeting(double[] before, double[] after) {
    double[] old = totals(before);
    double[] now = totals(after);
    for (int i = 0; i < setup.outcomes().size(); i++) {
      if (holdsBetween(folded(setup.outcomes().get(i).formula()), s -> old[s], s -> now[s])) {
        return i;
      }
    }
    return -1;
  }

  /** Whether a {@code when} turns true at that instant, in any patch. */
  boolean firesAtMeeting(double[] before, double[] after) {
    for (int patch = 0; patch < patches; patch++) {
      int offset = patch * pointModel.width();
      for (Map.Entry<Integer, Expression> when : whens.entrySet()) {
        if (InterventionFlag.waits(after[offset + pointModel.flag(when.getKey())])
            && holdsBetween(
                when.getValue(), slot -> before[offset + slot], slot -> after[offset + slot])) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a comparison is on another side in these states than was remembered. */
  boolean anyChanged(double[] states) {
    byte[] remembered = signs.clone();
    remember(states);
    boolean changed = !Arrays.equals(remembered, signs);
    System.arraycopy(remembered, 0, signs, 0, signs.length);
    return changed;
  }

  /** The {@code when} interventions that hold in a patch only between two adjacent states. */
  int[] fleeting(int patch, double[] before, double[] after) {
    int offset = patch * pointModel.width();
    if (Arrays.equals(before, offset, offset + species, after, offset, offset + species)) {
      return new int[0];
    }
    IntToDoubleFunction old = slot -> before[offset + slot];
    IntToDoubleFunction now = slot -> after[offset + slot];
    return whens.entrySet().stream()
        .filter(
            when ->
                InterventionFlag.waits(after[offset + pointModel.flag(when.getKey())])
                    && value(when.getValue(), now) == 0
                    && holdsBetween(when.getValue(), old, now))
        .mapToInt(Map.Entry::getKey)
        .toArray();
  }

  private static double value(Expression formula, IntToDoubleFunction slots) {
    return formula.evaluate(leaf -> slots.applyAsDouble(((Expression.Slot) leaf).index()));
  }

  private static boolean holdsBetween(
      Expression condition, IntToDoubleFunction old, IntToDoubleFunction now) {
    return value(atMeeting(condition, old, now), now) != 0;
  }

  /** The formula with equal sides in each comparison whose sides have just passed each other. */
  private static Expression atMeeting(
      Expression formula, IntToDoubleFunction old, IntToDoubleFunction now) {
    if (!(formula instanceof Expression.Apply apply)) {
      return formula;
    }
    if (apply.operator().isComparison()) {
      Expression gap = Operator.SUBTRACT.of(apply.operand(0), apply.operand(1));
      double from = value(gap, old);
      double to = value(gap, now);
      IntFunction<PathBounds> slots = slot -> PathBounds.constant(now.applyAsDouble(slot));
      if (Math.signum(from) * Math.signum(to) < 0
          && Math.abs(to - from) <= MEETING * PathBoundsEvaluator.of(gap, slots).size()) {
        return apply.operator().of(Expression.Constant.ZERO, Expression.Constant.ZERO);
      }
    }
    return new Expression.Apply(
        apply.operator(), apply.operands().stream().map(f -> atMeeting(f, old, now)).toList());
  }

  private double copies() {
    return (double) setup.model().space().patches() / patches;
  }

  /** Of the species and the watched terms: an outcome has the rules that it names written out. */
  private double[] totals(double[] states) {
    double[] totals = new double[setup.model().measures()];
    for (int patch = 0; patch < patches; patch++) {
      for (int slot : watchedTerms) {
        totals[slot] +=
            copies()
                * pointModel.evaluate(
                    setup.patchTerm(slot), patch, 0, states, patch * pointModel.width());
      }
      for (int s = 0; s < species; s++) {
        totals[s] += copies() * states[patch * pointModel.width() + s];
      }
    }
    return totals;
  }
}
