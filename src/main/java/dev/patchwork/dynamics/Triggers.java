package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Formulas;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.World;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the {@code when} interventions whose conditions have turned true in a patch. */
final class Triggers {
  /** Conditions to interpret before compiling them is the cheaper way. The bits are the same. */
  private static final int WORTH_COMPILING = 200_000;

  private final World world;
  private int[] interventions = new int[0];
  private List<Expression> conditions = List.of();
  private double[] values = new double[0];
  private @Nullable Formulas compiled;
  private long interpreted = -1;

  Triggers(World world) {
    this.world = world;
  }

  /** Brings a patch's flags up to date, and adds those that rose, in the scenario's order. */
  void update(double[] state, int offset, Deque<Integer> risen) {
    evaluate(state, offset);
    for (int i = 0; i < interventions.length; i++) {
      int flag = offset + world.flag(interventions[i]);
      if (state[flag] != World.EXCLUDED) {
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
      compiled.evaluate(state, offset, world.parameters(), values);
      return;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = conditions.get(i).evaluate(state, offset, world.parameters());
    }
    interpreted += values.length;
    if (interpreted > WORTH_COMPILING) {
      compiled = Formulas.compile(conditions);
    }
  }

  /** On first use, as most of a million one-patch blocks may never need it. */
  private void gather() {
    List<Intervention> all = world.scenario().interventions();
    interventions = IntStream.range(0, all.size()).filter(i -> world.flag(i) >= 0).toArray();
    conditions =
        IntStream.of(interventions)
            .mapToObj(i -> world.localise(((Intervention.When) all.get(i).trigger()).condition()))
            .toList();
    values = new double[interventions.length];
    interpreted = 0;
  }
}
