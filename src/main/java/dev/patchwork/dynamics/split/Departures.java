package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.gillespie.LinkTargets;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.lanes.LaneKernel;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.dynamics.steps.Hop;
import dev.patchwork.dynamics.time.WindowMeans;
import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.random.BinomialSampler;
import dev.patchwork.random.ExponentialSampler;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws who leaves a patch at a {@link Hop} of an exchange. An individual's hops are its rate × the
 * window.
 */
final class Departures {
  /** Above this many migrants for each link, they are drawn in bulk and not one by one. */
  private static final int BULK = 16;

  /** Within these, a walk's arithmetic in lanes neither overflows nor rounds. */
  private static final double SMALLEST_PLANNED = 1e-300;

  private static final double LARGEST_PLANNED = 0x1p50;

  private final PatchArrays patches;
  private final LinkTargets links;
  private final SplitBlock block;
  private final int[] movers;

  private final double[] parameters;

  /**
   * Compiled if a rate differs between patches; otherwise only a binding changes {@link #rates}.
   */
  private final @Nullable CompiledFormulas formulas;

  /** Null unless a rate reads the time. */
  private final @Nullable WindowMeans means;

  private final double[] rates;

  /** For each hop and mover, the latest chance p, and −1/ln(1 − p). */
  private final double[] probabilities;

  private final double[] scales;

  /** At the second hop, those who may make it, by mover and patch. */
  private double @Nullable [] landed;

  private Hop hop = Hop.FIRST;

  /**
   * Null unless a rate differs by link. Then each mover's sum over links or −1, and the patch as it
   * was before anybody left.
   */
  private final @Nullable NeighbourViews views;

  private final int[] linkSums;
  private final double[] whole;

  Departures(PatchArrays patches, SplitBlock block, @Nullable NeighbourViews views) {
    this.patches = patches;
    links = patches.links;
    this.block = block;

    PointModel pointModel = patches.model.setup.pointModel();
    movers = patches.model.movers;
    Map<Integer, Integer> byMover =
        pointModel.model().neighbourhood().map(Neighbourhood::byMover).orElse(Map.of());
    this.views = byMover.isEmpty() ? null : views;
    linkSums = IntStream.of(movers).map(s -> byMover.getOrDefault(s, -1)).toArray();
    whole = new double[byMover.isEmpty() ? 0 : pointModel.width()];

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
    probabilities = new double[2 * movers.length];
    scales = new double[2 * movers.length];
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

  /** Whether anybody in a patch can leave from a time on. */
  boolean possible(int index, double time) {
    int offset = index * patches.stride;
    if (means != null) {
      WindowMeans timed = means;
      double from = Math.max(0, time);
      return patches.state[offset + patches.model.outflowSlot] > 0
          && IntStream.range(0, movers.length)
              .anyMatch(
                  m ->
                      patches.state[offset + movers[m]] > 0
                          && timed.mayAct(m, from, patches.state, offset));
    }
    double exposure = exposure(offset, 1);
    return IntStream.range(0, movers.length)
        .anyMatch(m -> patches.state[offset + movers[m]] * rates[m] * exposure > 0);
  }

  /** Turns to the second hop of these migrants, or with null back to the first. */
  void among(double @Nullable [] migrants) {
    landed = migrants;
    hop = migrants == null ? Hop.FIRST : Hop.SECOND;
  }

  long leave(int from, int to, double time, double window) {
    long left = 0;
    for (int index = from; index < to; index++) {
      left += leave(index, time, window);
    }
    return left;
  }

  private double candidates(int index, int mover) {
    return landed == null
        ? patches.state[index * patches.stride + movers[mover]]
        : landed[mover * patches.ids.length + index];
  }

  private boolean hasCandidates(int index) {
    for (int mover = 0; mover < movers.length; mover++) {
      if (candidates(index, mover) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Sends off a patch's migrants for a window of this length, and returns their number. */
  long leave(int index, double time, double window) {
    if (landed != null && !hasCandidates(index)) {
      return 0;
    }
    int offset = index * patches.stride;
    if (views != null) {
      views.sum(index, patches.state, offset, true);
      System.arraycopy(patches.state, offset, whole, 0, whole.length);
    }
    if (means != null) {
      means.evaluate(time - window / 2, time + window / 2, patches.state, offset, rates);
    }
    double exposure = exposure(offset, window);
    long left = 0;
    for (int mover = 0; mover < movers.length && !patches.failed(index); mover++) {
      double count = candidates(index, mover);
      double hops = rates[mover] * exposure;
      if (count == 0 || hops == 0) {
        continue;
      }
      if (!(hops > 0 && hops <= 1)) {
        patches.fail(
            index,
            time,
            Hop.impossible(patches.model.network.species().get(movers[mover]), hops, window));
        break;
      }
      double p = hop.chance(hops);
      boolean few = linkSums[mover] < 0 && areFew(index, count * p);
      long gone = few ? singly(index, mover, count, p) : inBulk(index, mover, count, p);
      patches.state[offset + movers[mover]] -= (double) gone;
      left += gone;
    }
    return left;
  }

  /**
   * Writes what the {@link #singly walks} of up to 64 patches start from, in a row of lanes for
   * each mover: the count, or −1 if there is no walk, and the scale. Returns a bit for each patch
   * that needs nothing but these walks.
   */
  long plan(int from, int to, double window, double[] counts, double[] walkScales) {
    if (formulas == null && areAlike(from, to)) {
      return planAlike(from, to, 0, exposure(from * patches.stride, window), counts, walkScales);
    }
    long planned = 0;
    for (int index = from; index < to; index++) {
      double exposure = exposure(index * patches.stride, window);
      planned |=
          patches.failed(index)
              ? 0
              : planAlike(index, index + 1, index - from, exposure, counts, walkScales);
    }
    return planned;
  }

  private boolean areAlike(int from, int to) {
    double outflow = patches.state[from * patches.stride + patches.model.outflowSlot];
    for (int index = from; index < to; index++) {
      if (patches.state[index * patches.stride + patches.model.outflowSlot] != outflow) {
        return false;
      }
    }
    return patches.faults.isEmpty();
  }

  /** For patches that share their hop probabilities, from a lane on. */
  private long planAlike(
      int from, int to, int lane, double exposure, double[] counts, double[] walkScales) {
    long planned = -1L >>> (Long.SIZE - (to - from));
    for (int mover = 0; mover < movers.length; mover++) {
      double hops = rates[mover] * exposure;
      double p = hop.chance(hops);
      int at = mover * LaneKernel.LANES + lane;
      if (hops == 0) {
        Arrays.fill(counts, at, at + to - from, -1);
        continue;
      }
      boolean usual = hops > SMALLEST_PLANNED && hops < 1;
      Arrays.fill(walkScales, at, at + to - from, usual ? scale(mover, p) : 0);
      // One short of the bulk, to be clear of rounding.
      double most = usual ? Math.min(LARGEST_PLANNED, (BULK - 1) / p) : 0;
      for (long rest = copyCounts(from, to, mover, most, counts, at); rest != 0; rest &= rest - 1) {
        int i = Long.numberOfTrailingZeros(rest);
        if (!(usual && counts[at + i] <= LARGEST_PLANNED && areFew(from + i, counts[at + i] * p))) {
          planned &= ~(1L << i);
        }
      }
    }
    return planned << lane;
  }

  /** Writes −1 for a count of 0, and returns a bit for each count above the most. */
  private long copyCounts(int from, int to, int mover, double most, double[] counts, int at) {
    double[] state = landed == null ? patches.state : landed;
    int stride = landed == null ? patches.stride : 1;
    int slot = landed == null ? movers[mover] : mover * patches.ids.length;
    long above = 0;
    for (int i = 0; i < to - from; i++) {
      double count = state[(from + i) * stride + slot];
      counts[at + i] = count + (double) (Double.doubleToRawLongBits(count - 1) >> 63);
      above |= (Double.doubleToRawLongBits(most - count) >>> 63) << i;
    }
    return above;
  }

  private boolean areFew(int index, double migrants) {
    return migrants <= BULK || migrants <= BULK * (double) links.space.degree(patches.ids[index]);
  }

  /**
   * Updates the rates unless they read the time, and returns what turns them into probabilities.
   */
  private double exposure(int offset, double window) {
    if (formulas != null && means == null) {
      formulas.evaluate(patches.state, offset, parameters, rates);
    }
    return patches.state[offset + patches.model.outflowSlot] * window;
  }

  /** Walks along the individuals; the number that stay between two that leave is geometric. */
  private long singly(int index, int mover, double count, double p) {
    double scale = scale(mover, p);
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

  private double scale(int mover, double p) {
    int at = 2 * mover + (hop == Hop.FIRST ? 0 : 1);
    if (p != probabilities[at]) {
      probabilities[at] = p;
      scales[at] = -1 / StrictMath.log1p(-p);
    }
    return scales[at];
  }

  private long inBulk(int index, int mover, double count, double p) {
    int patch = patches.ids[index];
    int degree = links.space.degree(patch);
    double gone = BinomialSampler.draw(count, p, patches.random, index);
    double rest = gone;
    double[] shares =
        views == null || linkSums[mover] < 0 || gone == 0
            ? null
            : views.shares(index, linkSums[mover], whole, 0);
    while (shares != null && degree > 1 && shares[degree - 1] == 0) {
      degree--;
    }
    double weights =
        shares == null ? links.space.outflow(patch) : Arrays.stream(shares, 0, degree).sum();
    for (int link = 0; link < degree && rest > 0; link++) {
      double weight = shares == null ? links.space.weight(patch, link) : shares[link];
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
