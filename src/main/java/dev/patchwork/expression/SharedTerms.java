package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Formulas with the large parts that several have in common taken out, such as a sum over all
 * species, so that each is computed once. No bit of any value changes.
 *
 * @param terms each after those that it uses
 * @param formulas in which term k is the slot {@code firstSlot + k}
 */
public record SharedTerms(List<Expression> terms, List<Expression> formulas, int firstSlot) {
  /** A smaller part is as quickly computed again. */
  private static final int FEWEST_NODES = 24;

  public static SharedTerms of(List<Expression> formulas, int firstSlot) {
    if (formulas.stream().allMatch(formula -> JavaSource.nodes(formula) < FEWEST_NODES)) {
      return new SharedTerms(List.of(), formulas, firstSlot);
    }
    Finder finder = new Finder(firstSlot);
    List<Part> roots = formulas.stream().map(finder::intern).toList();
    roots.forEach(root -> root.uses++);
    List<Expression> rewritten = roots.stream().map(finder::rewrite).toList();
    return new SharedTerms(List.copyOf(finder.terms), rewritten, firstSlot);
  }

  /** The terms that a rewritten formula or a term reads directly, ascending. */
  public int[] readBy(Expression formula) {
    BitSet read = new BitSet();
    formula.forEachLeaf(
        leaf -> {
          if (leaf instanceof Expression.Slot slot && slot.index() >= firstSlot) {
            read.set(slot.index() - firstSlot);
          }
        });
    return read.stream().toArray();
  }

  /** Those, and the terms that they read in turn. */
  public int[] neededBy(Expression formula, int[][] neededByTerms) {
    BitSet needed = new BitSet();
    for (int term : readBy(formula)) {
      needed.set(term);
      for (int inner : neededByTerms[term]) {
        needed.set(inner);
      }
    }
    return needed.stream().toArray();
  }

  /** All equal parts are one of these. */
  private static final class Part {
    final Expression formula;
    final List<Part> operands;
    final long nodes;
    int uses;
    @Nullable Expression rewritten;

    Part(Expression formula, List<Part> operands) {
      this.formula = formula;
      this.operands = operands;
      nodes = 1 + operands.stream().mapToLong(operand -> operand.nodes).sum();
      operands.forEach(operand -> operand.uses++);
    }
  }

  private static final class Finder {
    final int firstSlot;
    final List<Expression> terms = new ArrayList<>();
    final PartMemo<Part> seen = new PartMemo<>();
    final Map<Object, Part> parts = new HashMap<>();

    Finder(int firstSlot) {
      this.firstSlot = firstSlot;
    }

    Part intern(Expression formula) {
      return seen.get(
          formula,
          unused -> {
            if (!(formula instanceof Expression.Apply apply)) {
              return parts.computeIfAbsent(formula, leaf -> new Part(formula, List.of()));
            }
            List<Part> operands = apply.operands().stream().map(this::intern).toList();
            return parts.computeIfAbsent(
                List.of(apply.operator(), operands), key -> new Part(formula, operands));
          });
    }

    Expression rewrite(Part part) {
      Expression result = part.rewritten;
      if (result == null) {
        result =
            part.formula instanceof Expression.Apply apply
                ? new Expression.Apply(
                    apply.operator(), part.operands.stream().map(this::rewrite).toList())
                : part.formula;
        if (part.uses > 1 && part.nodes >= FEWEST_NODES) {
          terms.add(result);
          result = new Expression.Slot(firstSlot + terms.size() - 1);
        }
        part.rewritten = result;
      }
      return result;
    }
  }
}
