package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Interval;
import dev.patchwork.expression.Operator;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The places where formulas jump as counts change. */
public final class Comparisons {
  private Comparisons() {}

  /** Those inside the formulas that read a slot below {@code slots}, each once. */
  public static List<Expression> in(Stream<Expression> formulas, int slots) {
    return parts(formulas, slots, Operator::isComparison).stream()
        .map(Expression.class::cast)
        .toList();
  }

  /** Likewise the uses of any chosen operators. */
  public static List<Expression.Apply> parts(
      Stream<Expression> formulas, int slots, Predicate<Operator> chosen) {
    Set<Expression.Apply> found = new LinkedHashSet<>();
    Set<Expression> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Expression> waiting = new ArrayDeque<>(formulas.toList());
    while (!waiting.isEmpty()) {
      if (waiting.pop() instanceof Expression.Apply apply && seen.add(apply)) {
        if (chosen.test(apply.operator())
            && apply.anyLeaf(
                leaf -> leaf instanceof Expression.Slot slot && slot.index() < slots)) {
          found.add(apply);
        }
        waiting.addAll(apply.operands());
      }
    }
    return List.copyOf(found);
  }

  /**
   * The terms of the sums over patches that outcomes read, in a patch's slots, less any that read
   * its place.
   */
  public static Stream<Expression> inWatchedTerms(TrialSetup setup) {
    Stream<Expression> terms =
        IntStream.of(setup.watchedTerms())
            .mapToObj(slot -> setup.pointModel().localise(setup.patchTerm(slot)));
    return in(terms, setup.model().species().size()).stream()
        .filter(one -> !one.anyLeaf(leaf -> leaf.isPlace() || leaf instanceof Expression.Place));
  }

  static BitSet slots(List<Expression> formulas) {
    BitSet read = new BitSet();
    for (Expression formula : formulas) {
      formula.forEachLeaf(
          leaf -> {
            if (leaf instanceof Expression.Slot slot) {
              read.set(slot.index());
            }
          });
    }
    return read;
  }

  /** Bounds formulas over a box, in which a slot's bounds lie at twice its place. */
  public static BoundsProgram overBox(List<Expression> formulas, double[] parameters) {
    return new BoundsProgram(
        formulas,
        parameters,
        leaf -> {
          int slot = ((Expression.Slot) leaf).index();
          return new BoundsProgram.Cells(2 * slot, 2 * slot + 1);
        });
  }

  /** Whether each of a machine's first formulas has one value all over a box. */
  public static boolean areSettled(BoundsProgram.Machine machine, int count, double[] box) {
    for (int i = 0; i < count; i++) {
      Interval bounds = machine.bounds(i, box, 0);
      if (bounds.low() != bounds.high()) {
        return false;
      }
    }
    return true;
  }
}
