package dev.patchwork.dynamics.time;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.PartMemo;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.time.TimeSlots;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Finds the largest parts of formulas that read the time and no count, such as a season. They
 * change only with time, so their bounds hold while individuals come and go.
 */
public final class TimeTerms {
  private final TimeSlots time;
  private final int species;
  private final Map<Expression, Integer> terms = new LinkedHashMap<>();
  private final PartMemo<Expression> replaced = new PartMemo<>();
  private final IntFunction<Expression> standIn;

  /** {@code standIn} gives the leaf that takes the place of each term, by its number. */
  public TimeTerms(PointModel pointModel, IntFunction<Expression> standIn) {
    this.standIn = standIn;
    time = pointModel.timeSlots();
    species = pointModel.model().species().size();
  }

  /** Those that {@link #replace} has met. */
  public List<Expression> all() {
    return List.copyOf(terms.keySet());
  }

  /**
   * A localised formula with its terms replaced. A divisor becomes a factor, which has no pole to
   * cross.
   */
  public Expression replace(Expression formula) {
    if (!formula.anyLeaf(time::contains)) {
      return formula;
    }
    if (!(formula instanceof Expression.Apply apply) || !readsCounts(formula)) {
      return standIn.apply(terms.computeIfAbsent(formula, unused -> terms.size()));
    }
    return replaced.get(
        apply,
        unused -> {
          Expression last = apply.operand(apply.operands().size() - 1);
          if (apply.operator() == Operator.DIVIDE
              && !readsCounts(last)
              && last.anyLeaf(time::contains)) {
            return Operator.MULTIPLY.of(
                replace(apply.operand(0)),
                replace(Operator.DIVIDE.of(Expression.Constant.ONE, last)));
          }
          if (apply.operator() == Operator.IF && !readsCounts(apply.operand(0))) {
            // As 0 or 1, the ends of its bounds are all the values that matter.
            Expression condition = Operator.UNEQUAL.of(apply.operand(0), Expression.Constant.ZERO);
            return Operator.IF.of(replace(condition), replace(apply.operand(1)), replace(last));
          }
          return apply.map(this::replace);
        });
  }

  private boolean readsCounts(Expression formula) {
    return formula.anyLeaf(leaf -> leaf instanceof Expression.Slot slot && slot.index() < species);
  }
}
