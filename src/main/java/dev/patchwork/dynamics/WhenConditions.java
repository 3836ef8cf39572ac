package dev.patchwork.dynamics;

import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.SweepPointModel;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the {@code when} interventions whose conditions have turned true in a patch. */
final class WhenConditions {
  /** Conditions to interpret before compiling them is the cheaper way. The bits are the same. */
  private static final int WORTH_COMPILING = 200_000;

  private final SweepPointModel pointModel;
  private int[] interventions = new int[0];
  private List<Expression> conditions = List.of();
  private double[] values = new double[0];
  private @Nullable CompiledFormulas compiled;
  private long interpreted = -1;

  WhenConditions(SweepPointModel pointModel) {
    this.pointModel = pointModel;
  }

  /** Brings a patch's flags up to date, and adds those that rose, in the scenario's order. */
  void update(double[] state, int offset, Deque<Integer> risen) {
    evaluate(state, offset);
    for (int i = 0; i < interventions.length; i++) {
      int flag = offset + pointModel.flag(interventions[i]);
      if (state[flag] != SweepPointModel.EXCLUDED) {
        if (values[i] != 0 && state[flag] == 0) {
          risen.add(interventions[i]);
        }
        state[flag] = values[i] != 0 ? 1 : 0;
      }
    }
  }

  private void evaluate(double[] state, int offset) {
    if (interpreted < 0) {
      gather();
    }
    if (compiled != null) {
      compiled.evaluate(state, offset, pointModel.parameters(), values);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = conditions.get(i).evaluate(state, offset, pointModel.parameters());
    }
    interpreted += values.length;
    if (interpreted > WORTH_COMPILING) {
      compiled = CompiledFormulas.compile(conditions);
    }
  }

  /** On first use, as most of a million one-patch blocks may never need it. */
  private void gather() {
    List<Intervention> all = pointModel.scenario().interventions();
    interventions = IntStream.range(0, all.size()).filter(i -> pointModel.flag(i) >= 0).toArray();
    conditions =
        IntStream.of(interventions)
            .mapToObj(
                i -> pointModel.localise(((Intervention.When) all.get(i).trigger()).condition()))
            .toList();
    values = new double[interventions.length];
    interpreted = 0;
  }
}
