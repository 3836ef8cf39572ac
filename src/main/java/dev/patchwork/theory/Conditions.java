package dev.patchwork.theory;

import dev.patchwork.dynamics.Setup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The outcomes and {@code when} interventions under continuous change. Each comparison in them is
 * followed by itself, so that a condition is seen even if it holds only for an instant.
 */
final class Conditions {
  private static final Set<Operator> COMPARISONS =
      Set.of(
          Operator.LESS,
          Operator.AT_MOST,
          Operator.GREATER,
          Operator.AT_LEAST,
          Operator.EQUAL,
          Operator.UNEQUAL);

  /** Sides that swap order and end this close have met; otherwise one of them jumped. */
  private static final double MEETING = 1e-6;

  private final Setup setup;
  private final World world;
  private final int patches;
  private final List<Expression> local = new ArrayList<>();
  private final List<Expression> global = new ArrayList<>();

  /** For states of this many patches, which stand for equal shares of the scenario's. */
  Conditions(Setup setup, int patches) {
    this.setup = setup;
    this.patches = patches;
    world = setup.world();
    for (Intervention intervention : setup.scenario().interventions()) {
      if (intervention.trigger() instanceof Intervention.When when) {
        local.add(when.condition());
        collect(when.condition(), local);
      }
    }
    for (Definition outcome : setup.outcomes()) {
      global.add(outcome.formula());
      collect(outcome.formula(), global);
    }
  }

  private static void collect(Expression formula, List<Expression> gaps) {
    if (formula instanceof Expression.Apply apply) {
      if (COMPARISONS.contains(apply.operator())) {
        gaps.add(Operator.SUBTRACT.of(apply.operand(0), apply.operand(1)));
      }
      apply.operands().forEach(operand -> collect(operand, gaps));
    }
  }

  boolean isEmpty() {
    return local.isEmpty() && global.isEmpty();
  }

  /** The sign of each condition and comparison. Nothing can happen while these stay the same. */
  byte[] signs(double time, double[] states) {
    byte[] signs = new byte[patches * local.size() + global.size()];
    int next = 0;
    for (int patch = 0; patch < patches && !local.isEmpty(); patch++) {
      for (Expression formula : local) {
        double value = world.evaluate(formula, patch, time, states, patch * world.width());
        signs[next++] = (byte) Math.signum(value);
      }
    }
    if (!global.isEmpty()) {
      ToDoubleFunction<Expression> totals = totals(states);
      for (Expression formula : global) {
        signs[next++] = (byte) Math.signum(totals.applyAsDouble(formula));
      }
    }
    return signs;
  }

  /** The first outcome that holds after, or at the instant between, two adjacent states; or −1. */
  int outcome(double[] before, double[] after) {
    ToDoubleFunction<Expression> old = totals(before);
    ToDoubleFunction<Expression> now = totals(after);
    for (int i = 0; i < setup.outcomes().size(); i++) {
      Expression condition = setup.outcomes().get(i).formula();
      if (now.applyAsDouble(condition) != 0
          || now.applyAsDouble(atMeeting(condition, old, now)) != 0) {
        return i;
      }
    }
    return -1;
  }

  /** The {@code when} interventions that hold in a patch only between two adjacent states. */
  int[] fleeting(int patch, double time, double[] before, double[] after) {
    int offset = patch * world.width();
    ToDoubleFunction<Expression> old = f -> world.evaluate(f, patch, time, before, offset);
    ToDoubleFunction<Expression> now = f -> world.evaluate(f, patch, time, after, offset);
    List<Intervention> all = setup.scenario().interventions();
    return IntStream.range(0, all.size())
        .filter(
            i ->
                all.get(i).trigger() instanceof Intervention.When when
                    && after[offset + world.flag(i)] == 0
                    && now.applyAsDouble(when.condition()) == 0
                    && now.applyAsDouble(atMeeting(when.condition(), old, now)) != 0)
        .toArray();
  }

  /** The formula with equal sides in each comparison whose sides have just passed each other. */
  private static Expression atMeeting(
      Expression formula, ToDoubleFunction<Expression> old, ToDoubleFunction<Expression> now) {
    if (!(formula instanceof Expression.Apply apply)) {
      return formula;
    }
    if (COMPARISONS.contains(apply.operator())) {
      Expression gap = Operator.SUBTRACT.of(apply.operand(0), apply.operand(1));
      double from = old.applyAsDouble(gap);
      double to = now.applyAsDouble(gap);
      double size = Math.abs(now.applyAsDouble(apply.operand(0))) + 1;
      if (from * to < 0 && Math.abs(to - from) <= MEETING * size) {
        return apply.operator().of(Expression.Constant.ZERO, Expression.Constant.ZERO);
      }
    }
    return new Expression.Apply(
        apply.operator(), apply.operands().stream().map(f -> atMeeting(f, old, now)).toList());
  }

  private ToDoubleFunction<Expression> totals(double[] states) {
    int columns =
        setup.scenario().species().size() + setup.scenario().population().derived().size();
    double copies = (double) setup.scenario().space().patches() / patches;
    double[] totals = new double[columns];
    double[] row = new double[columns];
    for (int patch = 0; patch < patches; patch++) {
      setup.columns(states, patch * world.width(), row, 0);
      for (int column = 0; column < columns; column++) {
        totals[column] += copies * row[column];
      }
    }
    return formula -> formula.evaluate(totals, 0, world.parameters());
  }
}
