package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.kernel.LinkTargets;
import dev.patchwork.dynamics.kernel.PatchArrays;
import dev.patchwork.dynamics.random.BinomialSampler;
import dev.patchwork.dynamics.random.ExponentialSampler;
import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.observation.ValidityReadings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws who leaves a patch at an exchange: each individual with probability rate × window. */
final class Departures {
  /** Above this many migrants for each link, they are drawn in bulk and not one by one. */
  private static final int BULK = 16;

  private final PatchArrays patches;
  private final LinkTargets links;
  private final SplitBlock block;
  private final int[] movers;

  private final double[] parameters;

  /** Compiled if a rate differs between patches; otherwise {@link #rates} never changes. */
  private final @Nullable CompiledFormulas formulas;

  private final double[] rates;

  /** Each mover's latest hop probability p, and −1/ln(1 − p). */
  private final double[] probabilities;

  private final double[] scales;

  /**
   * The largest hop probability: each mover's in the open window, each species' in those committed.
   */
  private final double[] tentative;

  private final double[] largest;

  Departures(PatchArrays patches, SplitBlock block) {
    this.patches = patches;
    links = patches.links;
    this.block = block;
    SweepPointModel pointModel = patches.model.setup.pointModel();
    movers = patches.model.movers;

    parameters = pointModel.parameters();
    List<Expression> laws =
        IntStream.of(movers)
            .mapToObj(s -> pointModel.localise(pointModel.scenario().movement().get(s)))
            .toList();
    boolean local = laws.stream().anyMatch(law -> law.anyLeaf(Expression.Slot.class::isInstance));
    formulas = local ? CompiledFormulas.compile(laws) : null;
    rates =
        laws.stream()
            .mapToDouble(law -> local ? 0 : law.evaluate(parameters, 0, parameters))
            .toArray();
    probabilities = new double[movers.length];
    scales = new double[movers.length];
    tentative = new double[movers.length];
    largest = new double[patches.model.species];
  }

  /** Whether anybody in a patch can leave. */
  boolean possible(int index) {
    int offset = index * patches.stride;
    double exposure = exposure(offset, 1);
    return IntStream.range(0, movers.length)
        .anyMatch(m -> patches.state[offset + movers[m]] * rates[m] * exposure > 0);
  }

  /** Keeps or drops the hop probabilities of the open window. */
  void endWindow(boolean committed) {
    for (int mover = 0; mover < movers.length && committed; mover++) {
      largest[movers[mover]] = Math.max(largest[movers[mover]], tentative[mover]);
    }
    Arrays.fill(tentative, 0);
  }

  ValidityReadings takeReadings() {
    ValidityReadings readings = new ValidityReadings(largest.clone(), new double[0]);
    Arrays.fill(largest, 0);
    return readings;
  }

  /** Sends off a patch's migrants for a window of this length, and returns their number. */
  long leave(int index, double time, double window) {
    int offset = index * patches.stride;
    double exposure = exposure(offset, window);
    long left = 0;
    for (int mover = 0; mover < movers.length && !patches.failed(index); mover++) {
      double count = patches.state[offset + movers[mover]];
      double p = rates[mover] * exposure;
      if (count == 0 || p == 0) {
        continue;
      }
      if (!(p > 0 && p <= tentative[mover]) && !admit(index, time, mover, p)) {
        break;
      }
      boolean few =
          count * p <= BULK || count * p <= BULK * (double) links.space.degree(patches.ids[index]);
      long gone =
          few ? singly(index, mover, count, Math.min(p, 1)) : inBulk(index, mover, count, p);
      patches.state[offset + movers[mover]] = count - gone;
      left += gone;
    }
    return left;
  }

  /** Notes a hop probability above all others of the window, or stops the patch if it is none. */
  private boolean admit(int index, double time, int mover, double p) {
    if (p > 0 && p <= 1 + 1e-12) {
      tentative[mover] = p;
      return true;
    }
    String name = patches.model.network.species().get(movers[mover]);
    patches.fail(
        index,
        time,
        name
            + " has hop probability "
            + NumberText.rounded(p, 6)
            + " (movement rate × run.window), outside 0 to 1,");
    return false;
  }

  /** Updates the rates, and returns what turns them into probabilities. */
  private double exposure(int offset, double window) {
    if (formulas != null) {
      formulas.evaluate(patches.state, offset, parameters, rates);
    }
    return patches.state[offset + patches.model.outflowSlot] * window;
  }

  /** Walks along the individuals; the number that stay between two that leave is geometric. */
  private long singly(int index, int mover, double count, double p) {
    if (p != probabilities[mover]) {
      probabilities[mover] = p;
      scales[mover] = -1 / StrictMath.log1p(-p);
    }
    double scale = scales[mover];
    long gone = 0;
    double passed = 0;
    while (true) {
      long bits = patches.draw(index);
      passed += Math.floor(ExponentialSampler.exponential(bits) * scale) + 1;
      if (!(passed <= count)) {
        break;
      }
      block.send(index, mover, links.pick(index, bits), 1);
      gone++;
    }
    return gone;
  }

  private long inBulk(int index, int mover, double count, double p) {
    int patch = patches.ids[index];
    int degree = links.space.degree(patch);
    double gone = BinomialSampler.draw(count, p, patches.random, index);
    double rest = gone;
    double weights = links.space.outflow(patch);
    for (int link = 0; link < degree && rest > 0; link++) {
      double weight = links.space.weight(patch, link);
      boolean last = link == degree - 1 || weight >= weights;
      double amount =
          last ? rest : BinomialSampler.draw(rest, weight / weights, patches.random, index);
      if (amount > 0) {
        block.send(index, mover, links.target(links.space.neighbour(patch, link)), amount);
      }
      rest -= amount;
      weights -= weight;
    }
    return (long) gone;
  }
}
