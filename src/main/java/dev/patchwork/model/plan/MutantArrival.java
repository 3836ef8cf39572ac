package dev.patchwork.model.plan;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Model;
import java.util.List;
import java.util.OptionalInt;

/**
 * How an invasion's mutant arrives, if not simply into the stationary state at time 0.
 *
 * @param time until which the resident runs alone
 * @param replaces whether it takes a resident's place
 * @param where the measure that is not 0 in the patches where it may land
 */
public record MutantArrival(double time, boolean replaces, OptionalInt where) {

  /** What adds the mutant. */
  public Goal.Change change(Model model, int mutant, int resident) {
    Expression mutants = new Expression.Slot(mutant);
    Expression residents = new Expression.Slot(resident);
    Expression left =
        replaces ? Operator.SUBTRACT.of(residents, Expression.Constant.ONE) : residents;
    if (model.population() instanceof Lottery lottery && !replaces) {
      // In a full patch it takes a resident's territory.
      left =
          Operator.IF.of(
              Operator.GREATER.of(
                  residents, Operator.SUBTRACT.of(lottery.territories(), Expression.Constant.ONE)),
              Operator.MAX.of(
                  Expression.Constant.ZERO,
                  Operator.SUBTRACT.of(residents, Expression.Constant.ONE)),
              residents);
    }
    return new Goal.Change(
        "the mutant arrives",
        time,
        List.of(
            new Assignment(mutants, Operator.ADD.of(mutants, Expression.Constant.ONE)),
            new Assignment(residents, left)));
  }
}
