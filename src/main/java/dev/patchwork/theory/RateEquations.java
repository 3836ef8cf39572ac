package dev.patchwork.theory;

import dev.patchwork.dynamics.Fault;
import dev.patchwork.dynamics.langevin.Kinetics;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.Space;
import dev.patchwork.model.World;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.jspecify.annotations.Nullable;

/**
 * The deterministic limit of all patches as one system. Its vector holds each patch's counts in
 * turn; rounding may leave one just below zero, which is read as zero.
 */
final class RateEquations implements FirstOrderDifferentialEquations {
  /** Exponential decay never ends, so conditions read a count below this as zero. */
  static final double EXTINCT = 1e-9;

  /** At rest, no count's net change is more than this share of its gains and losses. */
  private static final double REST = 1e-8;

  private static final int RATIONING_ROUNDS = 50;

  private final World world;
  private final Kinetics kinetics;
  private final Links links;
  private final double[] states;
  private final int species;
  private final int width;
  private final int patches;
  private final int[] moving;
  private final int[] absent;
  private final double[][] leaving;
  private final double[] rates;

  /** Where each entry of the vector stands in the states. */
  private final int[] slots;

  private boolean suspect = true;

  /**
   * @param states {@link World#width} numbers for each patch of the space; their counts are
   *     overwritten by every evaluation
   * @param absent species that are held at zero
   */
  RateEquations(World world, Space space, double[] states, int[] absent) {
    this.world = world;
    this.states = states;
    this.absent = absent;
    kinetics = new Kinetics(world, Reaction::limit);
    links = new Links(space);
    species = world.scenario().species().size();
    width = world.width();
    patches = space.patches();
    List<Expression> movement = world.scenario().movement();
    moving =
        IntStream.range(0, patches == 1 ? 0 : species)
            .filter(s -> !movement.get(s).equals(Expression.Constant.ZERO))
            .toArray();
    leaving = new double[moving.length][patches];
    rates = new double[kinetics.size()];
    slots = new int[patches * species];
    Arrays.setAll(slots, i -> i / species * width + i % species);
  }

  @Override
  public int getDimension() {
    return patches * species;
  }

  /** The counts in the states, as a vector. */
  double[] counts() {
    return IntStream.of(slots).mapToDouble(slot -> states[slot]).toArray();
  }

  /** Writes a vector into the states, with zero for each count up to a floor. */
  void load(double[] counts, double floor) {
    for (int i = 0; i < slots.length; i++) {
      states[slots[i]] = counts[i] <= floor ? 0 : counts[i];
    }
  }

  @Override
  public void computeDerivatives(double time, double[] counts, double[] change) {
    derive(counts, 0, change);
  }

  private void derive(double[] counts, double floor, double[] change) {
    Arrays.fill(change, 0);
    load(counts, floor);
    for (int patch = 0; patch < patches; patch++) {
      suspect |= kinetics.rates(states, patch * width, rates) >= 0;
      kinetics.add(rates, change, patch * species);
      for (int i = 0; i < moving.length; i++) {
        leaving[i][patch] = states[patch * width + moving[i]] * rates[kinetics.movement(moving[i])];
      }
    }
    carry(-1, change);
    for (int i = 0; i < change.length; i++) {
      if (counts[i] <= floor && change[i] < 0) {
        ration(i / species, change);
      }
    }
    for (int s : absent) {
      for (int patch = 0; patch < patches; patch++) {
        change[patch * species + s] = 0;
      }
    }
  }

  private void carry(double sign, double[] out) {
    for (int i = 0; i < moving.length; i++) {
      links.carry(leaving[i], sign, out, moving[i], species);
    }
  }

  /** The absent species that reactions would push furthest below zero, or −1. */
  private int overdrawn(int patch, double[] change) {
    int worst = -1;
    double lowest = 0;
    for (int s = 0; s < species; s++) {
      if (states[patch * width + s] == 0 && change[patch * species + s] < lowest) {
        worst = s;
        lowest = change[patch * species + s];
      }
    }
    return worst;
  }

  /** Slows the reactions that use up an absent species until they take only what comes in. */
  private void ration(int patch, double[] change) {
    kinetics.rates(states, patch * width, rates);
    double[] cut = new double[kinetics.reactions().size()];
    for (int round = 0; round < RATIONING_ROUNDS * species; round++) {
      int s = overdrawn(patch, change);
      if (s < 0) {
        return;
      }
      double demand = 0;
      for (int r = 0; r < cut.length; r++) {
        demand -= Math.min(0, kinetics.amount(r, s)) * rates[r];
      }
      double share = Math.min(1, -change[patch * species + s] / demand);
      for (int r = 0; r < cut.length; r++) {
        cut[r] = kinetics.amount(r, s) < 0 ? -share * rates[r] : 0;
        rates[r] += cut[r];
      }
      kinetics.add(cut, change, patch * species);
      change[patch * species + s] = 0;
    }
  }

  /** Whether gains and losses cancel for every count, once those below EXTINCT are gone. */
  boolean atRest(double[] counts) {
    double[] change = new double[counts.length];
    derive(counts, EXTINCT, change);
    double[] turnover = new double[counts.length];
    carry(1, turnover);
    for (int patch = 0; patch < patches; patch++) {
      kinetics.rates(states, patch * width, rates);
      kinetics.addTurnover(rates, turnover, patch * species);
      for (int i = patch * species; i < (patch + 1) * species; i++) {
        if (Math.abs(change[i]) > REST * turnover[i]) {
          return false;
        }
      }
    }
    return true;
  }

  /** Has {@link #fault} look at the rates, as it does by itself once one has been an error. */
  void distrust(boolean distrusted) {
    suspect = distrusted;
  }

  /** What is wrong with the loaded states, if anything. */
  @Nullable Fault fault(double time) {
    double most = world.scenario().run().maxCount();
    for (int patch = 0; patch < patches; patch++) {
      int offset = patch * width;
      for (int s = 0; s < species; s++) {
        if (!(states[offset + s] <= most)) {
          return Fault.of(world, Fault.runaway(world, s), patch, time, states, offset);
        }
      }
      int error = suspect ? kinetics.rates(states, offset, rates) : -1;
      if (error >= 0) {
        return Fault.of(world, kinetics.cause(error, states, offset), patch, time, states, offset);
      }
    }
    return null;
  }

  /** Names the quickest process in the loaded states, which is what keeps steps short. */
  Fault quickest(double time) {
    Kinetics.Pace quickest = new Kinetics.Pace(0, -1);
    int where = 0;
    for (int patch = 0; patch < patches; patch++) {
      Kinetics.Pace pace = kinetics.quickest(states, patch * width);
      kinetics.rates(states, patch * width, rates);
      for (int s : moving) {
        double hops = rates[kinetics.movement(s)] * links.outflow(patch);
        pace = hops > pace.perTime() ? new Kinetics.Pace(kinetics.movement(s), hops) : pace;
      }
      if (pace.perTime() > quickest.perTime()) {
        quickest = pace;
        where = patch;
      }
    }
    String cause = "the quickest process is " + kinetics.name(quickest.rate());
    return Fault.of(world, cause, where, time, states, where * width);
  }
}
