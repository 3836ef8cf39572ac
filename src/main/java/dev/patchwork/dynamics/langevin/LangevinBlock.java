package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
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
import dev.patchwork.dynamics.steps.Hop;
import dev.patchwork.dynamics.steps.Paces;
import dev.patchwork.dynamics.steps.StepGauge;
import dev.patchwork.dynamics.steps.StepNeeds;
import dev.patchwork.dynamics.time.WindowMeans;
import dev.patchwork.model.PointModel;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Patches under the Langevin equations.
 *
 * <p>Steps end only at the stops that all patches share; a sample between them sees a shorter step
 * that is then forgotten.
 */
final class LangevinBlock
    implements Block,
        Block.Settling,
        Block.Saving,
        Block.Sharing,
        Block.Stepping,
        Interventions.Patch {
  private final TrialSetup setup;
  private final PointModel pointModel;
  private final ContinuousRates rateLaws;
  private final @Nullable WindowMeans means;
  private final LangevinStep reactions;
  private final StepGauge gauge;
  private final Interventions interventions;
  private final BlockLayout layout;
  private final int[] patches;
  private final int species;
  private final int width;
  private final LangevinStates store;
  private final double[] states;
  private final GaussianNoise noise;
  private final LangevinMigrants migrants;
  private final PatchActivity activity;
  private final @Nullable LangevinNeighbours neighbours;

  /** The patch in hand, and its state without debts. */
  private int patch;

  private final double[] view;

  /** The next stop, and the window of its exchange. */
  private double stop;

  private double window;

  /** The time of the states, and the time up to which the block has been advanced. */
  private double stepped;

  private double now;

  private @Nullable PatchFault fault;

  LangevinBlock(
      TrialSetup setup,
      StepNeeds needs,
      BlockLayout layout,
      int part,
      MigrantOutbox outbox,
      Optional<LinkTerms> linked) {

    this.setup = setup;
    rateLaws = needs.rateLaws();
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
    reactions = new LangevinStep(rateLaws, means, noise, width);
    gauge = new StepGauge(needs, patches);
    migrants =
        new LangevinMigrants(
            setup.model(),
            needs,
            layout,
            store,
            new GaussianFluxes(setup.model().space(), patches, noise, outbox),
            neighbours);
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
    migrants.drop();
    fault = null;
  }

  @Override
  public void advance(double end, boolean exchange) {
    now = end;
    if (end == stop) {
      step();
      for (int index = 0; exchange && index < patches.length && migrants.anyCanMove(); index++) {
        emigrate(index, Hop.FIRST);
      }
    } else {
      // The run may end here, so an error that the next step would meet is reported now.
      for (int index = 0; index < patches.length; index++) {
        evaluate(index, stepped, now);
      }
    }
  }

  @Override
  public Paces paces(double from, double to) {
    return gauge.measure(states, width, from, to);
  }

  @Override
  public void headFor(double nextStop, double nextWindow) {
    stop = nextStop;
    window = nextWindow;
  }

  @Override
  public void relay() {
    migrants.land();
    for (int index = 0; index < patches.length; index++) {
      if (!setup.model().interventions().isEmpty()) {
        // A when sees a migrant in every patch that it passes.
        intervene(index, TimedChanges.NONE);
      }
      emigrate(index, Hop.SECOND);
    }
  }

  /** Takes a patch in hand. */
  private void look(int index) {
    patch = patches[index];
    noise.use(index);
    store.readWithoutDebts(index, view);
  }

  private void evaluate(int index, double from, double to) {
    look(index);
    int error = reactions.evaluate(view, from, to);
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
      reactions.take(states, index * width, stepped, now);
    }
    stepped = now;
  }

  private void emigrate(int index, Hop hop) {
    if (neighbours != null) {
      neighbours.beforeLeaving(index);
    }
    evaluate(index, now - window / 2, now + window / 2);
    String cause = migrants.leave(index, hop, window, view, reactions.rates);
    if (cause != null) {
      fail(cause, now);
    }
  }

  @Override
  public void receive(Migrants arrived) {
    migrants.receive(arrived);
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
    migrants.land();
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

  @Override
  public void prepareTransfers(double time, boolean exchange) {
    now = time;
    step();
    migrants.land();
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
    Objects.requireNonNull(neighbours).refresh(restored);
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
    double next = migrants.areUnderWay() || !atRest() ? now : Double.POSITIVE_INFINITY;
    return new Status(0, 0, now, next, 0, fault);
  }

  private boolean atRest() {
    for (int index = 0; index < patches.length; index++) {
      look(index);
      if (activity.isPossible(view, migrants.outflow(index), stepped)) {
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
      reactions.evaluate(view, stepped, now);
      noise.preview(index);
      reactions.take(shown, 0, stepped, now);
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
  }

  @Override
  public void verify() {
    Block.require(
        fault != null || (stepped <= now && !migrants.areUnderWay()),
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
