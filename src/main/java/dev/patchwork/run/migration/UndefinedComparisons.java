package dev.patchwork.run.migration;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Readouts;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.random.RandomStreams;
import java.util.BitSet;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the conditions that formats 1 and 2 may have judged otherwise. There, infinite values met
 * no condition in or through an observable or a sum over patches, and a 0/0 that was written out in
 * an outcome met != and !.
 */
final class UndefinedComparisons {
  private static final int STATES_TRIED = 256;

  /** With operands of at least 0, these are 0 or infinite only where an operand is. */
  private static final Set<Operator> POSITIVE =
      Set.of(
          Operator.ADD,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.POWER,
          Operator.SQRT,
          Operator.EXP,
          Operator.MIN,
          Operator.MAX,
          Operator.ABS);

  private final Scenario scenario;

  /** The parameters that may be 0 or below at some sweep point, place or time. */
  private final BitSet unsure = new BitSet();

  UndefinedComparisons(Scenario scenario) {
    this.scenario = scenario;
    for (int point = 0; point < scenario.sweep().points(); point++) {
      PointModel model = scenario.at(point);
      IntStream.range(0, scenario.parameters().size())
          .filter(p -> model.varies(p) || model.parameters()[p] <= 0)
          .forEach(unsure::set);
    }
  }

  boolean occur() {
    Readouts readouts = scenario.model().readouts();
    Set<Expression> observables =
        readouts.observables().stream().map(Definition::formula).collect(Collectors.toSet());
    Predicate<Expression> infinite = formula -> canBe(Double::isInfinite, formula);
    return Stream.concat(observables.stream(), readouts.patchTerms().stream())
            .anyMatch(formula -> compares(formula, side -> !isGuard(side) && infinite.test(side)))
        || scenario.outcomes().stream()
            .anyMatch(
                outcome ->
                    compares(
                        outcome.formula(),
                        side ->
                            parts(side).anyMatch(observables::contains)
                                ? infinite.test(side)
                                : isGuard(side) && canBe(Double::isNaN, side)));
  }

  /** The guards that the reader adds compare an absolute value. */
  private static boolean isGuard(Expression side) {
    return side instanceof Expression.Apply apply && apply.operator() == Operator.ABS;
  }

  private static boolean compares(Expression formula, Predicate<Expression> test) {
    return parts(formula)
        .anyMatch(
            part ->
                part instanceof Expression.Apply apply
                    && apply.operator().isComparison()
                    && apply.operands().stream().anyMatch(test));
  }

  private static Stream<Expression> parts(Expression formula) {
    return formula instanceof Expression.Apply apply
        ? Stream.concat(
            Stream.of(formula), apply.operands().stream().flatMap(UndefinedComparisons::parts))
        : Stream.of(formula);
  }

  /**
   * A divisor that can cancel may be 0 anywhere. Any other is 0 only where some of its leaves are.
   */
  private boolean canBe(DoublePredicate kind, Expression formula) {
    return parts(formula)
            .flatMap(UndefinedComparisons::critical)
            .flatMap(UndefinedComparisons::parts)
            .anyMatch(this::cancels)
        || IntStream.range(0, STATES_TRIED)
            .mapToDouble(
                state ->
                    formula.evaluate(
                        leaf -> {
                          int key = leaf.toString().hashCode();
                          boolean positive =
                              leaf instanceof Expression.Parameter p && !unsure.get(p.index());
                          return positive ? 1 : RandomStreams.derive(state, key) & 1;
                        }))
            .anyMatch(kind);
  }

  /** The operands at whose 0 an operation may be infinite or undefined. */
  private static Stream<Expression> critical(Expression part) {
    if (!(part instanceof Expression.Apply apply)) {
      return Stream.empty();
    }
    return switch (apply.operator()) {
      case DIVIDE, MOD -> Stream.of(apply.operand(1));
      case LOG, LOG10, SQRT -> Stream.of(apply.operand(0));
      case POWER ->
          apply.operand(1) instanceof Expression.Constant power
                  && power.value() >= 0
                  && power.value() % 1 == 0
              ? Stream.empty()
              : apply.operands().stream();
      default -> Stream.empty();
    };
  }

  private boolean cancels(Expression part) {
    return part instanceof Expression.Apply apply
        ? !POSITIVE.contains(apply.operator())
        : part instanceof Expression.Constant constant
            ? constant.value() < 0
            : part instanceof Expression.SeriesValue
                || (part instanceof Expression.Parameter p && unsure.get(p.index()));
  }
}
