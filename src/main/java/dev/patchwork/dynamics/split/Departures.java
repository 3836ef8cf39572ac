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
 * are its rate × the window. Each patch makes one draw, from which its movers and their migrants derive theirs.
 */
final class Departures {
  /** Above this many migrants for each link, they are dealt to the links in bulk and not one by one. */
  private static final int BULK = 16;

  /** Up to so many of a patch's migrants are listed, and then sent in one loop for all patches. */
  private static final int MOST_LISTED = 32;

  /** With more blocks, a table for each would crowd the caches. */
  private static final int MOST_TABLED_BLOCKS = 256;

  private final PatchArrays patches;
  private final LinkTargets links;
  private final SplitBlock block;
  private final int[] movers;
  private final MovementRates rates;
  private final FewSuccesses.Known leavers;

  /** Null unless a rate differs by link. Then each mover's sum over links or −1, and the patch as it was before anybody left. */
  private final @Nullable NeighbourViews views;

  private final int[] linkSums;
  private final double[] whole;

  /** For each patch of the group in hand: its draw, a row of hops for each mover, and its first place in the list. */
  private final long[] draws;

  private final double[] hops;
  private final int[] firsts;

  /** For each listed migrant that is the first of its patch, that patch's place in the group. */
  private final int[] listed;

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
    Map<Integer, Integer> byMover = patches.model.setup.model().neighbourhood().map(Neighbourhood::byMover).orElse(Map.of());
    this.views = byMover.isEmpty() ? null : views;
    linkSums = IntStream.of(movers).map(s -> byMover.getOrDefault(s, -1)).toArray();
    whole = new double[byMover.isEmpty() ? 0 : patches.model.setup.pointModel().width()];
    draws = new long[Math.min(SplitBlock.GROUP, patches.ids.length)];
    hops = new double[movers.length * draws.length];
    firsts = new int[draws.length];
    listed = new int[draws.length * MOST_LISTED + 1];
  }

  MovementRates rates() {
    return rates;
  }

  /** Turns to the second hop of these migrants, or with null back to the first. */
  void among(double @Nullable [] migrants) {
    landed = migrants;
    hop = migrants == null ? Hop.FIRST : Hop.SECOND;
  }

  /** Sends off the migrants of a group of patches for a window of this length, and returns their number. */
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
    return landed == null ? patches.state[index * patches.stride + movers[mover]] : landed[mover * patches.ids.length + index];
  }

  /** Writes a patch's hops. Movers whose rates differ by link leave at once, and their number is returned. */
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
        patches.fail(index, time, Hop.impossible(patches.model.network.species().get(movers[mover]), expected, window));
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

  /** Lists the migrants and then sends them, since a loop for each patch would be mispredicted each time. */
  private long leave(int mover, int from, int to) {
    double[] state = patches.state;
    int row = mover * draws.length;
    double usual = hops[row + (to - from) / 2];
    FewSuccesses table = leavers.of(hop.chance(usual));
    int count = 0;
    long left = 0;
    for (int place = 0, index = from; index < to; place++, index++) {
      double among = candidates(index, mover);
      long bits = RandomStreams.branch(draws[place], mover);
      int gone = hops[row + place] == usual ? table.tabled(among, bits) : -1;
      if (gone < 0 || gone > MOST_LISTED) {
        double drawn = untabled(index, mover, among, hop.chance(hops[row + place]), bits, table);
        gone = drawn > MOST_LISTED ? 0 : (int) drawn;
        state[index * patches.stride + movers[mover]] -= drawn - gone;
        left += (long) drawn - gone;
      }
      state[index * patches.stride + movers[mover]] -= gone;
      firsts[place] = count;
      listed[count] = place;
      count += gone;
    }
    send(mover, from, count);
    return left + count;
  }

  private void send(int mover, int from, int count) {
    int place = 0;
    for (int migrant = 0; migrant < count; migrant++) {
      place = Math.max(place, listed[migrant]);
      listed[migrant] = 0;
      long bits = RandomStreams.branch(draws[place], (migrant - firsts[place] + 1L) * movers.length + mover);
      block.send(from + place, mover, links.pick(from + place, bits), 1);
    }
    listed[count] = 0;
  }

  /** Returns the number that leave, and sends them itself if they are too many to list. */
  private double untabled(int index, int mover, double among, double chance, long bits, FewSuccesses usual) {
    if (among == 0 || chance == 0) {
      return 0;
    }
    double gone =
        among * chance <= FewSuccesses.LARGEST_MEAN
            ? (chance == usual.chance ? usual : new FewSuccesses(chance)).invert(among, RandomStreams.uniform(bits))
            : BinomialSampler.draw(among, chance, patches.random, index);
    if (gone > MOST_LISTED && gone > BULK * (double) links.space.degree(patches.ids[index])) {
      deal(index, mover, gone, null);
    } else {
      for (int migrant = 0; gone > MOST_LISTED && migrant < gone; migrant++) {
        block.send(index, mover, links.pick(index, patches.draw(index)), 1);
      }
    }
    return gone;
  }

  /** Multinomially, by the links' weights or by these shares. */
  private void deal(int index, int mover, double gone, double @Nullable [] shares) {
    int patch = patches.ids[index];
    int degree = links.space.degree(patch);
    while (shares != null && degree > 1 && shares[degree - 1] == 0) {
      degree--;
    }
    double rest = gone;
    double weights = shares == null ? links.space.outflow(patch) : Arrays.stream(shares, 0, degree).sum();
    for (int link = 0; link < degree && rest > 0; link++) {
      double weight = shares == null ? links.space.weight(patch, link) : shares[link];
      boolean last = link == degree - 1 || weight >= weights;
      double amount = last ? rest : BinomialSampler.draw(rest, weight / weights, patches.random, index);
      if (amount > 0) {
        block.send(index, mover, links.target(links.space.neighbour(patch, link)), amount);
      }
      rest -= amount;
      weights -= weight;
    }
  }
}
