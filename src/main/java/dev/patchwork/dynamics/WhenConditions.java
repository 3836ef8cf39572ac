package dev.patchwork.dynamics;

import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionFlag;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the {@code when} interventions whose conditions have turned true in a patch. */
final class WhenConditions {
  /** Conditions to interpret before compiling them is the cheaper way. The bits are the same. */
  private static final int WORTH_COMPILING = 200_000;

  private final PointModel pointModel;
  private int[] interventions = new int[0];
  private List<Expression> conditions = List.of();

  /** Those whose {@code where} can change in the run. */
  private final BitSet shifting = new BitSet();

  /** The interventions that {@link #update} passes over. */
  final BitSet postponed = new BitSet();

  private double[] values = new double[0];
  private @Nullable CompiledFormulas compiled;
  private long interpreted = -1;

  WhenConditions(PointModel pointModel) {
    this.pointModel = pointModel;
  }

  /** Brings a patch's flags up to date, and adds those that rose, in the scenario's order. */
  void update(int patch, double[] state, int offset, Deque<Integer> risen) {
    evaluate(state, offset);
    for (int i = 0; i < interventions.length; i++) {
      if (postponed.get(interventions[i])) {
        continue;
      }
      int slot = offset + pointModel.flag(interventions[i]);
      double flag = state[slot];
      boolean applies =
          shifting.get(i)
              ? pointModel.evaluate(
                      pointModel.model().interventions().get(interventions[i]).where(),
                      patch,
                      0,
                      state,
                      offset)
                  != 0
              : InterventionFlag.applies(flag);
      if (applies && values[i] != 0 && flag < 1) {
        risen.add(interventions[i]);
      }
      state[slot] = InterventionFlag.updated(flag, applies, values[i] != 0);
    }
  }

  /** Postpones those that would rise now, and must wait for their places. */
  void postponeRising(int patch, double[] state, int offset) {
    Deque<Integer> rising = new ArrayDeque<>();
    update(patch, Arrays.copyOfRange(state, offset, offset + pointModel.width()), 0, rising);
    for (int index : rising) {
      postponed.set(
          index,
          pointModel.model().interventions().get(index).trigger() instanceof Intervention.When when
              && when.atStart() == Intervention.AtStart.IN_PLACE);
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
    List<Intervention> all = pointModel.model().interventions();
    interventions =
        IntStream.range(0, all.size())
            .filter(i -> all.get(i).trigger() instanceof Intervention.When)
            .toArray();
    for (int i = 0; i < interventions.length; i++) {
      shifting.set(i, pointModel.changesInRun(all.get(interventions[i]).where()));
    }
    conditions =
        IntStream.of(interventions)
            .mapToObj(
                i -> pointModel.localise(((Intervention.When) all.get(i).trigger()).condition()))
            .toList();
    values = new double[interventions.length];
    interpreted = 0;
  }
}
