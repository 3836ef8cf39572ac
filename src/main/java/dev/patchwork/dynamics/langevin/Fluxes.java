package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Outbox;
import dev.patchwork.model.Complete;
import dev.patchwork.model.Space;

/** Draws what leaves a patch along each link. What one patch loses, another gains. */
final class Fluxes {
  /** With more links than this, and than migrants, a flux on each link costs too much. */
  private static final int MANY_LINKS = 64;

  private final Space space;
  private final Noise noise;
  private final Outbox outbox;

  Fluxes(Space space, Noise noise, Outbox outbox) {
    this.space = space;
    this.noise = noise;
    this.outbox = outbox;
  }

  /**
   * Sends Gaussian fluxes with the multinomial's means n·p and covariances n·(p·δ − p·pᵀ), by
   * drawing each link's given the earlier ones.
   *
   * @param chance an individual's probability of taking a link of weight 1
   * @return their sum
   */
  double send(int patch, int species, double count, double chance) {
    int degree = space.degree(patch);
    if (space instanceof Complete && degree > MANY_LINKS && count * chance < 1) {
      return hop(patch, species, count, Math.min(1, chance * degree));
    }
    double sent = 0;
    double unspent = 1;
    for (int link = 0; link < degree; link++) {
      double probability = chance * space.weight(patch, link);
      double given = probability < unspent ? probability / unspent : 1;
      double flux = noise.normal((count - sent) * given, count * probability * (1 - given));
      post(patch, link, species, flux);
      sent += flux;
      unspent -= probability;
    }
    return sent;
  }

  /** Moves whole individuals, and the fraction left over as one more, with the same means. */
  private double hop(int patch, int species, double count, double probability) {
    double whole = Math.floor(count);
    double sent = noise.binomial(whole, probability);
    for (int i = 0; i < sent; i++) {
      post(patch, space.pick(patch, noise.uniform()), species, 1);
    }
    if (count > whole && noise.uniform() < probability) {
      post(patch, space.pick(patch, noise.uniform()), species, count - whole);
      sent += count - whole;
    }
    return sent;
  }

  private void post(int patch, int link, int species, double amount) {
    int target = space.neighbour(patch, link);
    outbox.toward(target).add(patch, target, species, amount);
  }
}
