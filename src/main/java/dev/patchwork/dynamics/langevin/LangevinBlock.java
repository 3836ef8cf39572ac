package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.dynamics.TransferredAmounts;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.dynamics.neighbours.LinkTerms;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.dynamics.time.WindowMeans;
import dev.patchwork.model.PointModel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Patches under the Langevin equations.
 *
 * <p>Steps end only at exchanges and timed interventions; a sample between them sees a shorter step
 * that is then forgotten.
 */
final class LangevinBlock
    implements Block, Block.Settling, Block.Saving, Block.Sharing, Interventions.Patch {
  private final TrialSetup setup;
  private final PointModel pointModel;
  private final ContinuousRates rateLaws;
  private final @Nullable WindowMeans means;
  private final ExchangeTimes exchanges;
  private final ValidityMonitor watch;
  private final Interventions interventions;
  private final BlockLayout layout;
  private final int[] patches;
  private final int species;
  private final int width;
  private final LangevinStates store;
  private final double[] states;
  private final GaussianNoise noise;
  private final GaussianFluxes fluxes;
  private final PatchActivity activity;
  private final @Nullable LangevinNeighbours neighbours;
  private final List<Migrants> arrivals = new ArrayList<>();

  /** The patch in hand, its state without debts, and its rates there. */
  private int patch;

  private final double[] view;
  private final double[] rates;

  /** The time of the states, and the time up to which the block has been advanced. */
  private double stepped;

  private double now;
  private boolean migrating;

  private @Nullable PatchFault fault;

  LangevinBlock(
      TrialSetup setup,
      ContinuousRates rateLaws,
      ExchangeTimes exchanges,
      ValidityMonitor watch,
      BlockLayout layout,
      int part,
      MigrantOutbox outbox,
      Optional<LinkTerms> linked) {
    this.exchanges = exchanges;
    this.watch = watch;
    this.setup = setup;
    this.rateLaws = rateLaws;
    means = rateLaws.means();
    this.layout = layout;
    pointModel = setup.pointModel();
    interventions = new Interventions(pointModel, ReplacedStates.Need.of(setup));
    patches = layout.patches(part);
    species = setup.model().species().size();
    width = pointModel.width();
    store = new LangevinStates(patches.length, species, width);
    states = store.values;
    noise = new GaussianNoise(patches.length);
    fluxes = new GaussianFluxes(setup.model().space(), patches, noise, outbox);
    view = new double[width];
    activity = new PatchActivity(rateLaws, means);
    neighbours =
        linked.isEmpty()
            ? null
            : new LangevinNeighbours(
                setup.model(),
                new NeighbourViews(linked.get(), layout, part),
                states,
                width,
                outbox);
    rates = new double[rateLaws.size()];
  }

  @Override
  public void bind() {
    if (means != null) {
      means.forget();
    }
  }

  @Override
  public void start(long key) {
    for (int index = 0; index < patches.length; index++) {
      setup.initialise(patches[index], key, states, index * width);
    }
    reseed(key, 0);
    reset(0, 0);
  }

  @Override
  public void reseed(long key, double time) {
    noise.seed(key, patches);
  }

  private void reset(double stateTime, double time) {
    stepped = stateTime;
    now = time;
    migrating = false;
    arrivals.clear();

    fault = null;
  }

  @Override
  public void advance(double end, boolean exchange) {
    now = end;
    if (exchange) {
      step();
      double window = exchanges.length(end);
      boolean spatial = setup.model().space().patches() > 1;
      for (int index = 0; spatial && index < patches.length; index++) {
        emigrate(index, window);
      }
    } else {
      // The run may end here, so an error that the next step would meet is reported now.
      for (int index = 0; index < patches.length; index++) {
        evaluate(index, stepped, now);
      }
    }
  }

  /** Takes a patch in hand. */
  private void look(int index) {
    patch = patches[index];
    noise.use(index);
    store.readWithoutDebts(index, view);
  }

  /** The rates of the patch in hand, as means between two times. Returns the first error or −1. */
  private int meanRates(double from, double to) {
    if (means == null) {
      return rateLaws.possibleRates(view, 0, rates);
    }
    means.evaluate(from, to, view, 0, rates);
    return rateLaws.makePossible(view, 0, rates);
  }

  private void evaluate(int index, double from, double to) {
    look(index);
    int error = meanRates(from, to);
    if (error >= 0) {
      fail(
          rateLaws.cause(error, view, 0),
          means == null ? stepped : view[pointModel.timeSlots().first()]);
    }
  }

  private void fail(String cause, double time) {
    fault = PatchFault.first(fault, PatchFault.of(pointModel, cause, patch, time, view, 0));
  }

  private void step() {
    for (int index = 0; index < patches.length && now > stepped; index++) {
      evaluate(index, stepped, now);
      watch.step(view, rates, now - stepped);
      react(states, index * width);
    }
    stepped = now;
  }

  /** Each reaction fires a Gaussian number of times, with mean and variance a·h. */
  private void react(double[] counts, int offset) {
    for (int r = 0; r < rateLaws.reactions().size(); r++) {
      double mean = rates[r] * (now - stepped);
      rates[r] = noise.normal(mean, mean);
    }
    rateLaws.add(rates, counts, offset);
  }

  private void emigrate(int index, double window) {
    if (neighbours != null) {
      neighbours.beforeLeaving(index);
    }
    evaluate(index, now - window / 2, now + window / 2);
    double outflow = fluxes.outflow(index);
    for (int s = 0; s < species; s++) {
      double chance = view[s] > 0 ? rates[rateLaws.movement(s)] * window : 0;
      if (chance * outflow > 1 + 1e-12) {
        fail(GaussianFluxes.tooLikely(rateLaws.name(rateLaws.movement(s)), chance * outflow), now);
      } else if (chance * outflow > 0) {
        double[] weights = neighbours == null ? null : neighbours.weights(index, s, view);
        states[index * width + s] -= fluxes.send(index, s, view[s], chance, weights);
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
  public void commit() {}

  @Override
  public void settle(double time, boolean exchange, TimedChanges due) {
    now = time;
    if (due.any()) {
      step();
    }
    if (now > stepped) {
      return;
    }
    land();
    for (int index = 0; index < patches.length; index++) {
      if (due.any() || !setup.model().interventions().isEmpty()) {
        intervene(index, due);
      }
      for (int s = 0; s < species; s++) {
        if (!(states[index * width + s] <= setup.model().numerics().maxCount())) {
          look(index);
          fail(PatchFault.runaway(pointModel, s), now);
        }
      }
    }
  }

  private void land() {
    if (!arrivals.isEmpty()) {
      store.add(Migrants.merge(arrivals), layout);
    }
    arrivals.clear();
    migrating = false;
  }

  @Override
  public void prepareTransfers(double time, boolean exchange) {
    now = time;
    step();
    land();
  }

  @Override
  public TransferRunner.Patches transferred() {
    return new TransferredAmounts(
        states,
        width,
        layout::index,
        (chosen, count, probability) -> {
          look(layout.index(chosen));
          return thin(count, probability);
        },
        (failed, cause) -> {
          look(layout.index(failed));
          fail(cause, now);
        });
  }

  @Override
  public void share(int round) {
    Objects.requireNonNull(neighbours).share(round);
  }

  @Override
  public void see(Migrants rows) {
    Objects.requireNonNull(neighbours).sharing.views.receive(rows);
  }

  @Override
  public void refresh(double time, boolean restored) {
    Objects.requireNonNull(neighbours).refresh(time, restored);
  }

  private void intervene(int index, TimedChanges due) {
    look(index);
    try {
      interventions.apply(due, patch, now, view, 0, this);
    } catch (Interventions.Impossible e) {
      fail(e.reason(), now);
    }
    store.writeKeepingDebts(index, view);
  }

  @Override
  public Runnable restorer(double[] state, int offset, int length) {
    return store.restorer(layout.index(patch), state);
  }

  @Override
  public double thin(double count, double probability) {
    double mean = count * probability;
    return Math.max(0, Math.min(count, noise.normal(mean, mean * (1 - probability))));
  }

  @Override
  public void applied(int intervention) {}

  @Override
  public Status status() {
    double next = migrating || !atRest() ? now : Double.POSITIVE_INFINITY;
    return new Status(0, 0, now, next, 0, fault);
  }

  private boolean atRest() {
    for (int index = 0; index < patches.length; index++) {
      look(index);
      if (activity.isPossible(view, fluxes.outflow(index), stepped)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void measure(int index, double time, double[] out, int offset) {
    double[] shown = Arrays.copyOfRange(states, index * width, (index + 1) * width);
    if (now > stepped) {
      look(index);
      meanRates(stepped, now);
      noise.preview(index);
      react(shown, 0);
    }
    for (int s = 0; s < species; s++) {
      // A species that only moves shows its debts, without which its total would not be constant.
      shown[s] = rateLaws.reacts(s) ? Math.max(0, shown[s]) : shown[s];
    }
    setup.measure(patches[index], time, shown, 0, out, offset);
  }

  @Override
  public void report(Findings into) {
    pointModel.addFired(states, into.fired);
    into.readings = neighbours == null ? watch.take() : neighbours.sharing.withDrift(watch.take());
  }

  @Override
  public void verify() {
    Block.require(
        fault != null || (stepped <= now && arrivals.isEmpty()),
        patches[0],
        "a step is unfinished");
  }

  @Override
  public ReplacedStates replacedStates() {
    return interventions.replacedStates();
  }

  @Override
  public void save(int index, ByteBuffer out) {
    out.putDouble(stepped);
    noise.save(index, out);
    store.save(index, out);
    if (neighbours != null) {
      neighbours.sharing.views.save(index, out);
    }
  }

  @Override
  public void restore(int index, double time, ByteBuffer in) {
    reset(in.getDouble(), time);
    noise.restore(index, in);
    store.restore(index, in);
    if (neighbours != null) {
      neighbours.sharing.views.restore(index, in);
    }
  }

  @Override
  public long randomBits() {
    return noise.bits();
  }
}
