package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.time.WindowMeans;
import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.PointModel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The movers' rates in a block's patches, as means over a window. */
final class MovementRates {
  private final PatchArrays patches;
  private final int[] movers;
  private final double[] parameters;

  /**
   * Compiled if a rate differs between patches; otherwise only a binding changes {@link #rates}.
   */
  private final @Nullable CompiledFormulas formulas;

  /** Null unless a rate reads the time. */
  private final @Nullable WindowMeans means;

  private final double[] rates;

  MovementRates(PatchArrays patches) {
    this.patches = patches;
    PointModel pointModel = patches.model.setup.pointModel();
    movers = patches.model.movers;
    parameters = pointModel.parameters();
    List<Expression> laws =
        IntStream.of(movers)
            .mapToObj(s -> pointModel.localise(pointModel.model().movement().get(s)))
            .toList();
    boolean local = laws.stream().anyMatch(law -> law.anyLeaf(Expression.Slot.class::isInstance));
    formulas = local ? CompiledFormulas.compile(laws) : null;
    means =
        formulas != null
                && laws.stream().anyMatch(law -> law.anyLeaf(pointModel.timeSlots()::contains))
            ? new WindowMeans(pointModel, laws, formulas)
            : null;
    rates = new double[movers.length];
  }

  /** Takes in the parameters' values. */
  void bind() {
    for (int mover = 0; mover < rates.length && formulas == null; mover++) {
      rates[mover] =
          patches
              .model
              .setup
              .model()
              .movement()
              .get(movers[mover])
              .evaluate(parameters, 0, parameters);
    }
    if (means != null) {
      means.forget();
    }
  }

  /** For the window around a time. The next call overwrites them. */
  double[] of(int index, double time, double window) {
    if (means != null) {
      means.evaluate(
          time - window / 2, time + window / 2, patches.state, index * patches.stride, rates);
    } else if (formulas != null) {
      formulas.evaluate(patches.state, index * patches.stride, parameters, rates);
    }
    return rates;
  }

  /** Writes a row of hops for each mover, if no patch needs a look of its own. */
  boolean writeAlike(int from, int to, double window, double[] hops, int row) {
    if (formulas != null || !patches.faults.isEmpty()) {
      return false;
    }
    double outflow = patches.state[from * patches.stride + patches.model.outflowSlot];
    for (int index = from; index < to; index++) {
      if (patches.state[index * patches.stride + patches.model.outflowSlot] != outflow) {
        return false;
      }
    }
    for (int mover = 0; mover < movers.length; mover++) {
      double each = rates[mover] * (outflow * window);
      if (!(each >= 0 && each <= 1)) {
        return false;
      }
      Arrays.fill(hops, mover * row, mover * row + to - from, each);
    }
    return true;
  }

  /** Whether anybody in a patch can leave from a time on. */
  boolean mayMove(int index, double from) {
    int offset = index * patches.stride;
    double[] now = means == null ? of(index, from, 0) : rates;
    for (int mover = 0;
        mover < movers.length && patches.state[offset + patches.model.outflowSlot] > 0;
        mover++) {
      if (patches.state[offset + movers[mover]] > 0
          && (means == null
              ? now[mover] > 0
              : means.mayAct(mover, Math.max(0, from), patches.state, offset))) {
        return true;
      }
    }
    return false;
  }
}
