package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Reaction;
import java.util.List;
import java.util.function.Function;

/**
 * Something that can happen in a patch: a reaction, or a hop of one species.
 *
 * @param rate in the patch's slots and the model's constants
 * @param guards the losses for which the counts must be checked, as the rate does not ensure them
 * @param signed whether the rate may come out negative
 */
public record EventChannel(
    Expression rate, List<Reaction.Change> changes, List<Reaction.Change> guards, boolean signed) {

  static EventChannel of(Expression law, List<Reaction.Change> changes, RateSimplifier simplifier) {
    List<Reaction.Change> guards =
        changes.stream()
            .filter(
                c ->
                    c.amount() < -1
                        || (c.amount() == -1 && !simplifier.vanishesWithout(law, c.species())))
            .toList();
    return new EventChannel(
        simplifier.hoist(simplifier.regroup(law)), changes, guards, !simplifier.neverNegative(law));
  }

  /** Java for the rate: zero if a count would go negative, and NaN if the rate is. */
  String java(Function<Expression, String> leaves) {
    String java = JavaSource.of(rate, leaves);
    java = signed ? "checked(" + java + ")" : java;
    for (Reaction.Change guard : guards) {
      String count = leaves.apply(new Expression.Slot(guard.species()));
      java = "(" + count + " < " + -(double) guard.amount() + " ? 0.0 : " + java + ")";
    }
    return java;
  }

  /** {@link #java} as a formula. */
  public Expression checkedRate() {
    Expression valid = Operator.AT_LEAST.of(rate, Expression.Constant.ZERO);
    return guarded(
        signed ? Operator.IF.of(valid, rate, new Expression.Constant(Double.NaN)) : rate);
  }

  /** Zero if a count would go negative. */
  public Expression guardedRate() {
    return guarded(rate);
  }

  private Expression guarded(Expression formula) {
    Expression guarded = formula;
    for (Reaction.Change guard : guards) {
      Expression lacking =
          Operator.LESS.of(
              new Expression.Slot(guard.species()),
              new Expression.Constant(-(double) guard.amount()));
      guarded = Operator.IF.of(lacking, Expression.Constant.ZERO, guarded);
    }
    return guarded;
  }

  EventChannel withRate(Expression other) {
    return new EventChannel(other, changes, guards, signed);
  }

  public int change(int species) {
    return changes.stream()
        .filter(c -> c.species() == species)
        .mapToInt(Reaction.Change::amount)
        .sum();
  }

  boolean reads(int species) {
    return rate.anyLeaf(new Expression.Slot(species)::equals)
        || guards.stream().anyMatch(guard -> guard.species() == species);
  }
}
