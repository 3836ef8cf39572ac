package dev.patchwork.dynamics.ode;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.PathBounds;
import dev.patchwork.expression.PathBoundsEvaluator;
import dev.patchwork.model.Reaction;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Bounds the rates over a step, since the step's seven samples can all miss a switch or a pulse. A
 * polynomial can hide neither, so it is not looked at.
 */
final class RateBounds {
  /** What a step may hide at worst, in tolerances. The real error is far below its bound. */
  private static final double HIDDEN = 100;

  private static final int HALVINGS = 200;
  private static final int BISECTIONS = 12;

  private final RateEquations equations;
  private final CountScales scales;
  private final int[] watched;

  RateBounds(RateEquations equations) {
    this.equations = equations;
    scales = equations.scales();
    List<Expression> laws = equations.laws();
    watched = IntStream.range(0, laws.size()).filter(r -> !isPolynomial(laws.get(r))).toArray();
  }

  private boolean isPolynomial(Expression law) {
    if (!(law instanceof Expression.Apply apply) || !changes(law)) {
      return true;
    }
    return switch (apply.operator()) {
      case ADD, SUBTRACT, MULTIPLY, NEGATE ->
          apply.operands().stream().allMatch(this::isPolynomial);
      case DIVIDE -> !changes(apply.operand(1)) && isPolynomial(apply.operand(0));
      default ->
          apply.operator() == Operator.POWER
              && apply.operand(0) instanceof Expression.Slot
              && apply.operand(1) instanceof Expression.Constant exponent
              && List.of(1.0, 2.0, 3.0, 4.0).contains(exponent.value());
    };
  }

  private boolean changes(Expression formula) {
    return formula.anyLeaf(
        l ->
            l instanceof Expression.Slot s
                && (s.index() < scales.species() || equations.clock().holds(s.index())));
  }

  /** The share of a step in which every rate is either smooth or too small to matter. */
  double reach(DormandPrinceStep step) {
    double reach = 1;
    for (int rate : watched) {
      for (int turn = 0; turn < equations.patches(); turn++) {
        int patch = FirstChangeSearch.scrambled(turn, equations.patches());
        if (!follows(step, rate, patch, reach)) {
          reach = reach(step, rate, patch, reach);
        }
      }
    }
    return reach;
  }

  private double reach(DormandPrinceStep step, int rate, int patch, double tooFar) {
    double low = tooFar / 2;
    for (int i = 0; i < HALVINGS && !follows(step, rate, patch, low); i++) {
      low /= 2;
    }
    double width = low;
    for (int i = 0; i < BISECTIONS; i++) {
      width /= 2;
      low += follows(step, rate, patch, low + width) ? width : 0;
    }
    return low;
  }

  private boolean follows(DormandPrinceStep step, int rate, int patch, double share) {
    PathBounds law =
        PathBoundsEvaluator.of(equations.laws().get(rate), equations.along(step, patch, 0, share));
    if (!law.rough()) {
      return true;
    }
    double firings = law.doubt() * step.length() * share;
    List<Reaction> reactions = equations.rateLaws().reactions();
    if (rate >= reactions.size()) {
      int species = rate - reactions.size();
      double count = step.between(patch * scales.species() + species, 0, share).size();
      return count == 0
          || harmless(firings * count * equations.outflow(patch), step, patch, species);
    }
    return reactions.get(rate).changes().stream()
        .allMatch(c -> harmless(firings * Math.abs(c.amount()), step, patch, c.species()));
  }

  private boolean harmless(double change, DormandPrinceStep step, int patch, int species) {
    double count = Math.abs(step.from()[patch * scales.species() + species]);
    return !(change > HIDDEN * scales.tolerance(species, count));
  }

  /**
   * The error in each count's rate of change that comes from rounding: where gains and losses
   * cancel, and where a rate jumps within the last few digits of a count.
   */
  double[] rounding(DormandPrinceStep step) {
    double[] errors = equations.turnover(step.from(), patch -> steady(step, patch));
    for (int i = 0; i < errors.length; i++) {
      errors[i] = Double.isFinite(errors[i]) ? PathBounds.RESOLUTION * errors[i] : 0;
    }
    return errors;
  }

  /** A count that changes much is held at its start, or an unstable step would excuse itself. */
  private IntFunction<PathBounds> steady(DormandPrinceStep step, int patch) {
    IntFunction<PathBounds> along = equations.along(step, patch, 0, 1);
    return slot -> {
      PathBounds count = along.apply(slot);
      boolean steady = count.high() - count.low() <= 0.1 * Math.abs(count.first());
      return steady ? count : PathBounds.constant(count.first());
    };
  }
}
