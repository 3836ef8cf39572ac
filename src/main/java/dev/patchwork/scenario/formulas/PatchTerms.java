package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects what total(f) and average(f) sum over the patches. Each sum is a slot of the totals. */
public final class PatchTerms {
  private static final Constant HUGE = new Constant(1e308);
  private static final Constant UNDEFINED = new Constant(Double.NaN);

  private final List<Expression> terms = new ArrayList<>();
  private final Map<Expression, Integer> places = new HashMap<>();
  private int first;

  /** Says which slot follows the columns. */
  void beginAt(int slot) {
    first = slot;
  }

  public List<Expression> all() {
    return List.copyOf(terms);
  }

  Expression term(Slot sum) {
    return terms.get(sum.index() - first);
  }

  Expression add(String function, Expression written) throws SyntaxException {
    if (written.readsLink()) {
      throw new SyntaxException(function + "(...) sums over patches, so it cannot read a link");
    }

    Expression term = new UndefinedValues(Set.of(), first).guarded(written);
    if (term.anyLeaf(leaf -> leaf instanceof Slot slot && slot.index() >= first)) {
      throw new SyntaxException(
          "a sum over patches cannot hold another; write a variance as average(X^2) - average(X)^2");
    }
    boolean sure = !UndefinedValues.mayBeUndefined(term, first);
    Expression defined = sure ? Constant.ONE : Operator.LESS.of(Operator.ABS.of(term), HUGE);
    boolean total = function.equals("total");
    Expression sum =
        sum(sure ? term : Operator.IF.of(defined, term, total ? UNDEFINED : Constant.ZERO));
    return total ? sum : Operator.DIVIDE.of(sum, sum(defined));
  }

  Expression inFirstPatch(Expression.Parameter parameter) {
    return sum(firstPatchTerm(parameter));
  }

  public static Expression firstPatchTerm(Expression value) {
    return Operator.IF.of(
        Operator.EQUAL.of(Expression.Place.PATCH, Constant.ZERO), value, Constant.ZERO);
  }

  public Slot sum(Expression term) {
    return new Slot(
        first
            + places.computeIfAbsent(
                term,
                unused -> {
                  terms.add(term);
                  return terms.size() - 1;
                }));
  }
}
