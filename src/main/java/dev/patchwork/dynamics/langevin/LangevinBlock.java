package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BriefStates;
import dev.patchwork.dynamics.Events;
import dev.patchwork.dynamics.Exchanges;
import dev.patchwork.dynamics.Fault;
import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.Outbox;
import dev.patchwork.dynamics.Readings;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.expression.Numbers;
import dev.patchwork.model.World;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Patches under the Langevin equations.
 *
 * <p>Steps end only at exchanges and timed interventions; a sample between them sees a shorter step
 * that is then forgotten. Noise can take a count below zero. That debt is kept, because forgiving
 * it would create individuals, but rates and interventions read it as zero.
 */
final class LangevinBlock implements Block, Interventions.Patch {
  private final Setup setup;
  private final World world;
  private final Kinetics kinetics;
  private final Exchanges exchanges;
  private final ValidityWatch watch;
  private final Interventions interventions;
  private final Layout layout;
  private final int[] patches;
  private final int species;
  private final int width;
  private final double[] states;
  private final Noise noise;
  private final Fluxes fluxes;
  private final List<Migrants> arrivals = new ArrayList<>();

  /** The patch in hand, its state without debts, and its rates there. */
  private int patch;

  private final double[] view;
  private final double[] rates;

  /** The time of the states, and the time up to which the block has been advanced. */
  private double stepped;

  private double now;
  private boolean migrating;
  private Events events = new Events();
  private @Nullable Fault fault;

  LangevinBlock(
      Setup setup,
      Kinetics kinetics,
      Exchanges exchanges,
      ValidityWatch watch,
      Layout layout,
      int part,
      Outbox outbox) {
    this.exchanges = exchanges;
    this.watch = watch;
    this.setup = setup;
    this.kinetics = kinetics;
    this.layout = layout;
    world = setup.world();
    interventions = new Interventions(world, BriefStates.Need.of(setup));
    patches = layout.patches(part);
    species = setup.scenario().species().size();
    width = world.width();
    states = new double[patches.length * width];
    noise = new Noise(patches.length);
    fluxes = new Fluxes(setup.scenario().space(), patches, noise, outbox);
    view = new double[width];
    rates = new double[kinetics.size()];
  }

  @Override
  public void start(long key, int mutantPatch) {
    for (int index = 0; index < patches.length; index++) {
      setup.initialise(patches[index], mutantPatch, states, index * width);
      noise.seed(index, key, patches[index]);
    }
    reset(0, 0);
  }

  private void reset(double stateTime, double time) {
    stepped = stateTime;
    now = time;
    migrating = false;
    arrivals.clear();
    events.truncate(0);
    fault = null;
  }

  @Override
  public void advance(double end, boolean exchange) {
    now = end;
    if (exchange) {
      step();
      double window = exchanges.length(end);
      for (int index = 0;
          index < patches.length && setup.scenario().space().patches() > 1;
          index++) {
        emigrate(index, window);
      }
    } else {
      // The run may end here, so an error that the next step would meet is reported now.
      for (int index = 0; index < patches.length; index++) {
        evaluate(index);
      }
    }
  }

  /** Takes a patch in hand. */
  private void look(int index) {
    patch = patches[index];
    noise.use(index);
    System.arraycopy(states, index * width, view, 0, width);
    for (int s = 0; s < species; s++) {
      view[s] = view[s] <= 0 ? 0 : view[s];
    }
  }

  private void evaluate(int index) {
    look(index);
    int error = kinetics.possibleRates(view, 0, rates);
    if (error >= 0) {
      fail(kinetics.cause(error, view, 0), stepped);
    }
  }

  private void fail(String cause, double time) {
    fault = Fault.first(fault, Fault.of(world, cause, patch, time, view, 0));
  }

  private void step() {
    for (int index = 0; index < patches.length && now > stepped; index++) {
      evaluate(index);
      watch.step(view, rates, now - stepped);
      react(states, index * width);
    }
    stepped = now;
  }

  /** Each reaction fires a Gaussian number of times, with mean and variance a·h. */
  private void react(double[] counts, int offset) {
    for (int r = 0; r < kinetics.reactions().size(); r++) {
      double mean = rates[r] * (now - stepped);
      rates[r] = noise.normal(mean, mean);
    }
    kinetics.add(rates, counts, offset);
  }

  private void emigrate(int index, double window) {
    evaluate(index);
    double outflow = fluxes.outflow(index);
    for (int s = 0; s < species; s++) {
      double chance = view[s] > 0 ? rates[kinetics.movement(s)] * window : 0;
      if (chance * outflow > 1 + 1e-12) {
        fail(
            "run.window is too long: "
                + kinetics.name(kinetics.movement(s))
                + " has a hop probability of "
                + Numbers.rounded(chance * outflow, 4),
            now);
      } else if (chance * outflow > 0) {
        states[index * width + s] -= fluxes.send(index, s, view[s], chance);
        migrating = true;
        watch.hop(s, chance * outflow);
      }
    }
  }

  @Override
  public void receive(Migrants migrants) {
    arrivals.add(migrants);
  }

  @Override
  public void commit() {
    // Nothing here is speculative.
  }

  @Override
  public void settle(double time, boolean exchange, int[] due) {
    now = time;
    if (due.length > 0) {
      step();
    }
    if (now > stepped) {
      return;
    }
    if (!arrivals.isEmpty()) {
      Migrants all = Migrants.merge(arrivals);
      for (int i = 0; i < all.size(); i++) {
        states[layout.index(all.targets()[i]) * width + (int) all.kinds()[i]] += all.values()[i];
      }
      arrivals.clear();
    }
    migrating = false;
    for (int index = 0; index < patches.length; index++) {
      if (!setup.scenario().interventions().isEmpty()) {
        intervene(index, due);
      }
      for (int s = 0; s < species; s++) {
        if (!(states[index * width + s] <= setup.scenario().run().maxCount())) {
          look(index);
          fail(Fault.runaway(world, s), now);
        }
      }
    }
  }

  private void intervene(int index, int[] due) {
    look(index);
    try {
      interventions.apply(due, patch, now, view, 0, this);
    } catch (Interventions.Impossible e) {
      fail(e.reason(), now);
    }
    for (int slot = 0; slot < width; slot++) {
      boolean keepsDebt = slot < species && view[slot] == 0 && states[index * width + slot] < 0;
      if (!keepsDebt) {
        states[index * width + slot] = view[slot];
      }
    }
  }

  @Override
  public Runnable restorer(double[] state, int offset, int length) {
    double[] saved = state.clone();
    int at = layout.index(patch) * width;
    for (int s = 0; s < species; s++) {
      saved[s] = saved[s] == 0 ? Math.min(0, states[at + s]) : saved[s];
    }
    return () -> System.arraycopy(saved, 0, states, at, width);
  }

  @Override
  public double thin(double count, double probability) {
    double mean = count * probability;
    return Math.max(0, Math.min(count, noise.normal(mean, mean * (1 - probability))));
  }

  @Override
  public void applied(int intervention) {
    if (setup.records(patch)) {
      events.addIntervention(now, patch, intervention, species, view, 0);
    }
  }

  @Override
  public Status status() {
    double next = migrating || !atRest() ? now : Double.POSITIVE_INFINITY;
    return new Status(0, 0, now, next, events.size(), fault);
  }

  private boolean atRest() {
    for (int index = 0; index < patches.length; index++) {
      look(index);
      if (kinetics.possibleRates(view, 0, rates) >= 0) {
        return false;
      }
      for (int r = 0; r < kinetics.reactions().size(); r++) {
        if (rates[r] > 0) {
          return false;
        }
      }
      for (int s = 0; s < species; s++) {
        if (view[s] * rates[kinetics.movement(s)] * fluxes.outflow(index) > 0) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public void measure(int index, double[] out, int offset) {
    double[] shown = Arrays.copyOfRange(states, index * width, (index + 1) * width);
    if (now > stepped) {
      look(index);
      kinetics.possibleRates(view, 0, rates);
      noise.preview(index);
      react(shown, 0);
    }
    for (int s = 0; s < species; s++) {
      // A species that only moves shows its debts, without which its total would not be constant.
      shown[s] = kinetics.reacts(s) ? Math.max(0, shown[s]) : shown[s];
    }
    setup.columns(shown, 0, out, offset);
  }

  @Override
  public Readings takeReadings() {
    return watch.take();
  }

  @Override
  public BriefStates briefStates() {
    return interventions.briefStates();
  }

  @Override
  public Events takeEvents() {
    Events taken = events;
    events = new Events();
    return taken;
  }

  @Override
  public void save(int index, DataOutputStream out) throws IOException {
    out.writeDouble(stepped);
    noise.save(index, out);
    for (int slot = index * width; slot < (index + 1) * width; slot++) {
      out.writeDouble(states[slot]);
    }
  }

  @Override
  public void restore(int index, double time, DataInputStream in) throws IOException {
    reset(in.readDouble(), time);
    noise.restore(index, in);
    for (int slot = index * width; slot < (index + 1) * width; slot++) {
      states[slot] = in.readDouble();
    }
  }
}
