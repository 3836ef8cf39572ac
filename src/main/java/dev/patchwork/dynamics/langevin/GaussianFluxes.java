package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Space;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws what leaves a patch along each link. What one patch loses, another gains. */
final class GaussianFluxes {
  /** With more links than this, and than migrants, a flux on each link costs too much. */
  private static final int MANY_LINKS = 64;

  private final Space space;
  private final GaussianNoise noise;
  private final MigrantOutbox outbox;

  private final int[] patches;

  /** Each hosted patch's neighbours, which a lattice is slow to work out; none on other spaces. */
  private final int[][] neighbours;

  GaussianFluxes(Space space, int[] patches, GaussianNoise noise, MigrantOutbox outbox) {
    this.patches = patches;
    neighbours = new int[space instanceof Lattice ? patches.length : 0][];
    for (int index = 0; index < neighbours.length; index++) {
      int patch = patches[index];
      neighbours[index] =
          IntStream.range(0, space.degree(patch))
              .map(link -> space.neighbour(patch, link))
              .toArray();
    }
    this.space = space;
    this.noise = noise;
    this.outbox = outbox;
  }

  /** The sum of the weights of a hosted patch's links. */
  double outflow(int index) {
    return neighbours.length > 0 ? neighbours[index].length : space.outflow(patches[index]);
  }

  /**
   * Sends Gaussian fluxes with the multinomial's means n·p and covariances n·(p·δ − p·pᵀ), by
   * drawing each link's given the earlier ones.
   *
   * @param chance an individual's probability of taking a link of weight 1
   * @param weights by link, in place of the links' own
   * @return their sum
   */
  double send(int index, int species, double count, double chance, double @Nullable [] weights) {
    int patch = patches[index];
    int degree = neighbours.length > 0 ? neighbours[index].length : space.degree(patch);
    if (weights == null
        && space instanceof CompleteGraph
        && degree > MANY_LINKS
        && count > 0
        && count * chance < 1) {
      return hop(index, species, count, Math.min(1, chance * degree));
    }
    double sent = 0;
    double unspent = 1;
    for (int link = 0; link < degree; link++) {
      double probability = chance * (weights == null ? space.weight(patch, link) : weights[link]);
      double given = probability < unspent ? probability / unspent : 1;
      double flux = noise.normal((count - sent) * given, count * probability * (1 - given));
      post(index, link, species, flux);
      sent += flux;
      unspent -= probability;
    }
    return sent;
  }

  /** Moves whole individuals, and the fraction left over as one more, with the same means. */
  private double hop(int index, int species, double count, double probability) {
    double whole = Math.floor(count);
    double sent = noise.binomial(whole, probability);
    for (int i = 0; i < sent; i++) {
      post(index, space.pick(patches[index], noise.uniform()), species, 1);
    }
    if (count > whole && noise.uniform() < probability) {
      post(index, space.pick(patches[index], noise.uniform()), species, count - whole);
      sent += count - whole;
    }
    return sent;
  }

  private void post(int index, int link, int species, double amount) {
    int patch = patches[index];
    int target = neighbours.length > 0 ? neighbours[index][link] : space.neighbour(patch, link);
    outbox.toward(target).add(patch, target, species, amount);
  }
}
