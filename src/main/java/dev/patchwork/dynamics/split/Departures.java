package dev.patchwork.dynamics.split;

import dev.patchwork.dynamics.gillespie.LinkTargets;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.dynamics.steps.Hop;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.random.BinomialSampler;
import dev.patchwork.random.FewSuccesses;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws who leaves the patches at a {@link Hop} of an exchange, and where to. An individual's hops
 * are its rate × the window. Each patch makes one draw, from which its movers and their migrants
 * derive theirs.
 */
final class Departures {
  /**
   * Above this many migrants for each link, they are dealt to the links in bulk and not one by one.
   */
  private static final int BULK = 16;

  /** With more blocks, a table for each would crowd the caches. */
  private static final int MOST_TABLED_BLOCKS = 256;

  private final PatchArrays patches;
  private final LinkTargets links;
  private final SplitBlock block;
  private final int[] movers;
  private final MovementRates rates;
  private final FewSuccesses.Known leavers;

  /**
   * Null unless a rate differs by link. Then each mover's sum over links or −1, and the patch as it
   * was before anybody left.
   */
  private final @Nullable NeighbourViews views;

  private final int[] linkSums;
  private final double[] whole;

  /**
   * For each patch of the group in hand: its draw, a row of hops for each mover, and its first
   * place in the list.
   */
  private final long[] draws;

  private final double[] hops;
  private final int[] firsts;

  /** For each listed migrant that is the first of its patch, that patch's place in the group. */
  private final int[] listed;

  private final int[] targets;

  /** The places of the patches that the table does not tell of, and their number. */
  private final int[] waiting;

  private int unusual;

  /** The hop in hand. At the second, those who may make it, by mover and patch. */
  private Hop hop = Hop.FIRST;

  private double @Nullable [] landed;

  Departures(PatchArrays patches, SplitBlock block, @Nullable NeighbourViews views) {
    this.patches = patches;
    this.block = block;
    links = patches.links;
    movers = patches.model.movers;
    rates = new MovementRates(patches);
    leavers = new FewSuccesses.Known(links.layout.blocks() <= MOST_TABLED_BLOCKS);
    Map<Integer, Integer> byMover =
        patches.model.setup.model().neighbourhood().map(Neighbourhood::byMover).orElse(Map.of());
    this.views = byMover.isEmpty() ? null : views;
    linkSums = IntStream.of(movers).map(s -> byMover.getOrDefault(s, -1)).toArray();
    whole = new double[byMover.isEmpty() ? 0 : patches.model.setup.pointModel().width()];
    draws = new long[Math.min(SplitBlock.GROUP, patches.ids.length)];
    hops = new double[movers.length * draws.length];
    firsts = new int[draws.length];
    waiting = new int[draws.length];
    listed = new int[(leavers.tables ? draws.length * FewSuccesses.LARGEST_TABLED : 0) + 1];
    targets = new int[listed.length];
  }

  MovementRates rates() {
    return rates;
  }

  /** Turns to the second hop of these migrants, or with null back to the first. */
  void among(double @Nullable [] migrants) {
    landed = migrants;
    hop = migrants == null ? Hop.FIRST : Hop.SECOND;
  }

  /**
   * Sends off the migrants of a group of patches for a window of this length, and returns their
   * number.
   */
  long leave(int from, int to, double time, double window) {
    for (int index = from; index < to && movers.length > 0; index++) {
      draws[index - from] = patches.draw(index);
    }
    long left = 0;
    if (!rates.writeAlike(from, to, window, hops, draws.length)) {
      for (int index = from; index < to; index++) {
        left += prepare(index, index - from, time, window);
      }
    }
    for (int mover = 0; mover < movers.length; mover++) {
      left += leave(mover, from, to);
    }
    return left;
  }

  private double candidates(int index, int mover) {
    return landed == null
        ? patches.state[index * patches.stride + movers[mover]]
        : landed[mover * patches.ids.length + index];
  }

  /**
   * Writes a patch's hops. Movers whose rates differ by link leave at once, and their number is
   * returned.
   */
  private long prepare(int index, int place, double time, double window) {
    int offset = index * patches.stride;
    if (views != null) {
      views.sum(index, patches.state, offset, true);
      System.arraycopy(patches.state, offset, whole, 0, whole.length);
    }
    double[] own = rates.of(index, time, window);
    double exposure = patches.state[offset + patches.model.outflowSlot] * window;
    long left = 0;
    for (int mover = 0; mover < movers.length; mover++) {
      double count = candidates(index, mover);
      double expected = count == 0 || patches.failed(index) ? 0 : own[mover] * exposure;
      if (!(expected >= 0 && expected <= 1)) {
        patches.fail(
            index,
            time,
            Hop.impossible(patches.model.network.species().get(movers[mover]), expected, window));
        expected = 0;
      }
      if (expected > 0 && views != null && linkSums[mover] >= 0) {
        double gone = BinomialSampler.draw(count, hop.chance(expected), patches.random, index);
        deal(index, mover, gone, gone == 0 ? null : views.shares(index, linkSums[mover], whole, 0));
        patches.state[offset + movers[mover]] -= gone;
        left += (long) gone;
        expected = 0;
      }
      hops[mover * draws.length + place] = expected;
    }
    return left;
  }

  /** Loops for each patch would be mispredicted each time, so all migrants are first listed. */
  private long leave(int mover, int from, int to) {
    int row = mover * draws.length;
    double usual = hops[row + (to - from) / 2];
    FewSuccesses table = leavers.of(hop.chance(usual));
    int count = list(mover, from, to, usual, table.rows());
    long left = count;
    for (int i = 0; i < unusual; i++) {
      left += leaveAlone(from + waiting[i], waiting[i], mover, table);
    }
    find(mover, from, count);
    block.sendAll(mover, from, listed, targets, count);
    Arrays.fill(listed, 0, count + 1, 0);
    return left;
  }

  /**
   * Takes from each patch those that the table tells of, and returns their number. It makes no
   * call, which would slow it all.
   */
  private int list(int mover, int from, int to, double usual, byte[][] table) {
    double[] state = patches.state;
    int stride = patches.stride;
    double[] among = landed == null ? state : landed;
    int step = landed == null ? stride : 1;
    int at = landed == null ? from * stride + movers[mover] : mover * patches.ids.length + from;
    int slot = from * stride + movers[mover];
    int row = mover * draws.length;
    int count = 0;
    int others = 0;
    for (int place = 0; place < to - from; place++, at += step, slot += stride) {
      int gone = FewSuccesses.lookUp(table, among[at], RandomStreams.branch(draws[place], mover));
      if (gone < 0 || hops[row + place] != usual) {
        waiting[others++] = place;
        gone = 0;
      }
      state[slot] -= gone;
      firsts[place] = count;
      listed[count] = place;
      count += gone;
    }
    unusual = others;
    return count;
  }

  /** Writes each listed migrant's patch and target. */
  private void find(int mover, int from, int count) {
    int place = 0;
    for (int migrant = 0; migrant < count; migrant++) {
      place = Math.max(place, listed[migrant]);
      listed[migrant] = place;
      targets[migrant] = target(from + place, place, mover, migrant - firsts[place]);
    }
  }

  private int target(int index, int place, int mover, int migrant) {
    return links.pick(
        index, RandomStreams.branch(draws[place], (migrant + 1L) * movers.length + mover));
  }

  /** Does for one patch what the list does, and also where migrants are many. */
  private long leaveAlone(int index, int place, int mover, FewSuccesses usual) {
    double among = candidates(index, mover);
    double chance = hop.chance(hops[mover * draws.length + place]);
    if (among == 0 || chance == 0) {
      usual.learn(0);
      return 0;
    }
    FewSuccesses few = chance == usual.chance ? usual : new FewSuccesses(chance);
    few.learn(among);
    double gone =
        among * chance <= FewSuccesses.LARGEST_MEAN
            ? few.invert(among, RandomStreams.uniform(RandomStreams.branch(draws[place], mover)))
            : BinomialSampler.draw(among, chance, patches.random, index);
    if (gone > FewSuccesses.LARGEST_TABLED
        && gone > BULK * (double) links.space.degree(patches.ids[index])) {
      deal(index, mover, gone, null);
    } else {
      for (int migrant = 0; migrant < gone; migrant++) {
        block.send(index, mover, target(index, place, mover, migrant), 1);
      }
    }
    patches.state[index * patches.stride + movers[mover]] -= gone;
    return (long) gone;
  }

  /** Multinomially, by the links' weights or by these shares. */
  private void deal(int index, int mover, double gone, double @Nullable [] shares) {
    int patch = patches.ids[index];
    int degree = links.space.degree(patch);
    while (shares != null && degree > 1 && shares[degree - 1] == 0) {
      degree--;
    }
    double rest = gone;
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
  }
}
