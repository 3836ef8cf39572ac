package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.PointModel;
import dev.patchwork.observation.RunWarning;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lottery patches. Propagules leave when a generation's window ends, and all else happens when it
 * is settled. A generation counts as one event in each patch where it could change something.
 */
final class LotteryBlock implements Block, Block.Settling, Block.Saving {
  private final TrialSetup setup;
  private final PointModel pointModel;
  private final int types;
  private final boolean mutates;

  /** Whether the traits change from one generation to the next, and whether the territories can. */
  private final boolean timed;

  private final boolean shrinks;

  /** Whether movement reads the counts. */
  private final boolean crowded;

  private boolean overfull;

  private final Optional<PatchTraits> shared;
  private final LotteryPatch[] patches;
  private final Dispersal dispersal;
  private final Generation generation;
  private final Interventions interventions;
  private final LotteryLog log;

  /** The arrivals in each recorded patch, by its index. */
  private final Map<Integer, LotteryLog.Traffic> recorded = new HashMap<>();

  private double time;
  private long events;
  private @Nullable PatchFault fault;

  LotteryBlock(TrialSetup setup, Optional<PatchTraits> shared, int[] hosted, Dispersal dispersal) {
    this.setup = setup;
    this.shared = shared;
    this.dispersal = dispersal;
    pointModel = setup.pointModel();
    types = setup.model().species().size();
    mutates = ((Lottery) setup.model().population()).mutation().isPresent();
    timed = setup.model().readsTime();
    crowded = setup.model().movementReadsCounts();
    Expression territories = ((Lottery) setup.model().population()).territories();
    shrinks = territories.readsTime() || setup.model().readsEnvironment(territories);
    generation = new Generation(setup.model());
    interventions = new Interventions(pointModel, ReplacedStates.Need.of(setup));
    log = new LotteryLog(setup.model());
    patches = new LotteryPatch[hosted.length];
    for (int index = 0; index < hosted.length; index++) {
      patches[index] = new LotteryPatch(pointModel, hosted[index], shared);
      if (setup.records(hosted[index])) {
        recorded.put(index, new LotteryLog.Traffic());
      }
    }
  }

  @Override
  public void bind() {
    // Each start or restore reads the patches' numbers afresh.
  }

  @Override
  public void start(long key) {
    reset(0);
    for (LotteryPatch patch : patches) {
      setup.initialise(patch.id, key, patch.state, 0);
      refresh(patch);

      patch.chance.seed(key, patch.id);
      patch.arrivals.clear();
      patch.adults.clear();
      for (int type = 0; type < types; type++) {
        patch.adults.add(Variant.founder(type), patch.state[type]);
      }
      patch.still = patch.adults.size() == 0;
    }
  }

  @Override
  public void advance(double end, boolean exchange) {
    time = end;
    events = 0;
    if (exchange) {
      for (LotteryPatch patch : patches) {
        dispersal.send(patch);
      }
    }
  }

  @Override
  public void receive(Migrants migrants) {
    dispersal.receive(migrants);
  }

  @Override
  public void commit() {
    // A window changes no patch, so there is nothing to make final.
  }

  @Override
  public void settle(double now, boolean exchange, TimedChanges due) {
    time = now;
    events = 0;
    if (exchange) {
      dispersal.land(patches, recorded);
    }
    for (int index = 0; index < patches.length; index++) {
      LotteryPatch patch = patches[index];
      if (now == 0) {
        fail(patch, patch.problem(false));
      }
      if (exchange) {
        live(patch, recorded.isEmpty() ? null : recorded.get(index));
      }
      if (!setup.model().interventions().isEmpty() || due.any()) {
        intervene(patch, due);
      }
      if (timed || due.environment().length > 0 || due.hasTransfers()) {
        patch.still &= patch.adults.size() == 0;
        follow(patch);
      } else if (crowded && exchange) {
        follow(patch);
      }
    }
  }

  @Override
  public void prepareTransfers(double now, boolean exchange) {
    time = now;
    events = 0;
    if (exchange) {
      dispersal.land(patches, recorded);
      for (int index = 0; index < patches.length; index++) {
        live(patches[index], recorded.isEmpty() ? null : recorded.get(index));
      }
    }
  }

  @Override
  public TransferRunner.Patches transferred() {
    return new TransferredAdults(
        setup, patches, log, (patch, cause) -> fail(patch, Optional.of(cause)));
  }

  @Override
  public Status status() {
    boolean still = true;
    for (int index = 0; still && index < patches.length; index++) {
      still = patches[index].still;
    }
    double next = still ? Double.POSITIVE_INFINITY : Math.floor(time) + 1;
    return new Status(events, 0, time, next, log.size(), fault);
  }

  @Override
  public void measure(int index, double now, double[] out, int offset) {
    setup.measure(patches[index].id, now, patches[index].state, 0, out, offset);
    TraitsCsv.measure(patches[index], out, offset + setup.model().measures());
  }

  @Override
  public ReplacedStates replacedStates() {
    return interventions.replacedStates();
  }

  @Override
  public void save(int index, ByteBuffer out) {
    patches[index].save(out);
  }

  @Override
  public void restore(int index, double now, ByteBuffer in) {
    reset(now);
    patches[index].restore(in);
    refresh(patches[index]);
  }

  private void reset(double now) {
    time = now;
    events = 0;
    fault = null;
    log.clear();
    dispersal.clear();
  }

  private void refresh(LotteryPatch patch) {
    if (shared.isEmpty()) {
      patch.traits = new PatchTraits(pointModel, patch.id, time, patch.state);
    }
  }

  /** Gives a patch the numbers of the generation that begins now. */
  private void follow(LotteryPatch patch) {
    refresh(patch);
    overfull |= patch.isOverfull();
    fail(patch, patch.problem(shrinks));
  }

  @Override
  public void report(Findings into) {
    into.events = log.take();
    for (LotteryPatch patch : patches) {
      pointModel.addFired(patch.state, 0, into.fired);
    }
    String text =
        "lottery.territories fell below the number of adults, who then stayed until they died, with no recruits meanwhile";
    into.warnings = overfull ? List.of(new RunWarning("overfull", 0, text)) : List.of();
    overfull = false;
  }

  @Override
  public void verify() {
    double[] sums = new double[types];
    for (int index = 0; index < patches.length && fault == null; index++) {
      LotteryPatch patch = patches[index];
      setup.verifyCounts(patch.id, patch.state, 0);
      patch.adults.byType(types, sums, 0);
      Block.require(
          Arrays.equals(sums, 0, types, patch.state, 0, types),
          patch.id,
          "the counts are not the adults'");
      Block.require(
          shrinks || !patch.isOverfull(), patch.id, "there are more adults than territories");
    }
  }

  private void live(LotteryPatch patch, LotteryLog.@Nullable Traffic traffic) {
    boolean visited = patch.arrivals.size() > 0;
    if (traffic != null) {
      LotteryLog.Traffic leaving = new LotteryLog.Traffic();
      dispersal.departures(patch, leaving);
      log.propagules(time, patch.id, LotteryLog.Entry.DEPARTURE, leaving);
      log.propagules(time, patch.id, LotteryLog.Entry.ARRIVAL, traffic);
    }
    if (mutates && shared.isEmpty()) {
      // A variant that is in range where it was born need not be so here.
      Optional<String> problem = patch.runaway(patch.arrivals);
      if (problem.isPresent()) {
        fail(patch, problem);
        return;
      }
    }
    boolean changed = generation.run(patch);
    patch.adults.byType(types, patch.state, 0);
    // A neighbour's deterministic balance may have rested on the propagules of the dead.
    boolean missed = patch.outflow > 0 && !setup.model().method().wholeCounts();
    patch.still = !changed || (patch.adults.size() == 0 && !visited && !missed);
    events += changed ? 1 : 0;
    if (traffic != null) {
      log.adults(time, patch.id, LotteryLog.Entry.DEATH, generation.deaths());
      log.adults(time, patch.id, LotteryLog.Entry.RECRUIT, generation.recruits());
    }
    if (mutates) {
      fail(patch, patch.runaway(generation.recruits()));
    }
    checkCounts(patch);
  }

  private void intervene(LotteryPatch patch, TimedChanges due) {
    Target target = new Target(patch);
    try {
      interventions.apply(due, patch.id, time, patch.state, 0, target);
    } catch (Interventions.Impossible e) {
      fail(patch, Optional.of(e.reason()));
    }
    if (target.last >= 0) {
      refresh(patch);
      patch.still = false;
      String name = setup.model().interventions().get(target.last).name();
      fail(
          patch,
          patch.problem(shrinks).map(cause -> "after intervention '" + name + "', " + cause));
      checkCounts(patch);
    }
  }

  private void checkCounts(LotteryPatch patch) {
    for (int type = 0; type < types; type++) {
      // Rounding can leave a full patch a hair above its territories, the default bound.
      if (patch.state[type] > setup.model().numerics().maxCount() * (1 + PatchTraits.SLACK)) {
        fail(patch, Optional.of(PatchFault.runaway(pointModel, type)));
      }
    }
  }

  private void fail(LotteryPatch patch, Optional<String> cause) {
    if (cause.isPresent()) {
      fault =
          PatchFault.first(
              fault, PatchFault.of(pointModel, cause.get(), patch.id, time, patch.state, 0));
    }
  }

  /** A patch as interventions see it. */
  private final class Target implements Interventions.Patch {
    private final LotteryPatch patch;
    private int last = -1;

    Target(LotteryPatch patch) {
      this.patch = patch;
    }

    @Override
    public long randomBits() {
      return patch.chance.bits();
    }

    @Override
    public double thin(double count, double probability) {
      return patch.chance.thin(setup.model().method(), count, probability);
    }

    @Override
    public Runnable restorer(double[] state, int offset, int width) {
      Runnable restore = patch.restorer();
      return () -> {
        restore.run();
        refresh(patch);
      };
    }

    @Override
    public void applied(int intervention) {
      last = intervention;
      for (int type = 0; type < types; type++) {
        patch.recount(type);
      }
      if (setup.records(patch.id)) {
        log.intervention(time, patch, intervention);
      }
    }
  }

  @Override
  public void reseed(long key, double now) {
    for (LotteryPatch patch : patches) {
      patch.chance.seed(key, patch.id);
    }
  }
}
