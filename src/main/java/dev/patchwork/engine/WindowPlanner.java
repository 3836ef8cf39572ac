package dev.patchwork.engine;

import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.engine.WindowPhase.Baseline;
import dev.patchwork.engine.WindowPhase.Census;
import dev.patchwork.engine.WindowPhase.Ended;
import dev.patchwork.engine.WindowPhase.Running;
import dev.patchwork.engine.WindowPhase.Tracing;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Plans the windows of a trial's replicates, or of one {@link Leg} of each. Each method enters a
 * {@link WindowPhase} and returns its commands, or none when that is over.
 */
final class WindowPlanner implements ReplicatePlanner {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Event records that may wait in the blocks. */
  private static final int RECORDS_HELD = 100_000;

  private final Workload workload;
  private final int trial;
  private final Workload.Trial loaded;
  private final TrialSetup setup;
  private final Consumer<Observation> out;
  private final Optional<ExchangeTimes> exchanges;
  private final Timetable timetable;
  private final RestDetector rest;
  private final Settlement settlement;
  private final boolean speculative;
  private final boolean hasOutcomes;
  private final WindowTuner tuner;
  private final OutcomeSearch outcomes;
  private final ReplicateObserver observer;

  private final LegCloser closer;

  private Leg leg;
  private long replicate;
  private WindowPhase phase = new Ended(false);

  /** What is committed. */
  private double time;

  private long events;

  /** What was due at that time. */
  private TimedChanges due = TimedChanges.NONE;

  WindowPlanner(Workload workload, int trial, long first, Leg leg, Consumer<Observation> out) {
    this.leg = leg;
    this.out = out;
    this.workload = workload;
    this.trial = trial;
    loaded = workload.trial(trial, first, leg);
    setup = loaded.setup();

    exchanges = loaded.dynamics().exchanges();
    timetable = new Timetable(setup.pointModel());
    rest = new RestDetector(setup, timetable);
    settlement = new Settlement(loaded.dynamics(), next -> phase = next);
    speculative = loaded.dynamics().speculative(workload.layout());
    hasOutcomes = !setup.outcomes().isEmpty();
    tuner = new WindowTuner(setup, workload.layout());
    outcomes = new OutcomeSearch(setup, loaded.dynamics(), leg.watchesProgress());
    observer = new ReplicateObserver(loaded, workload.layout(), workload.sampling(trial, 0), out);
    closer =
        new LegCloser(
            LandingPatch.of(leg, setup), setup, observer, settlement, next -> phase = next);
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean serves(int otherTrial, long other) {
    return loaded == workload.trial(otherTrial, other, leg);
  }

  @Override
  public double time() {
    return time;
  }

  @Override
  public long events() {
    return events;
  }

  @Override
  public boolean failed() {
    return phase instanceof Ended ended && ended.failed();
  }

  @Override
  public void requestSave() {
    observer.requestSave();
  }

  /** Present once the leg has reached its goal. */
  Optional<Handover> handover() {
    return phase instanceof WindowPhase.HandedOver over
        ? Optional.of(over.handover())
        : Optional.empty();
  }

  @Override
  public List<BlockCommand> begin(long first, int count, Optional<Snapshot> from) {
    timetable.start(loaded.key(first));
    return start(first, count, from, from.map(Snapshot::time).orElse(-1.0));
  }

  /**
   * Begins at the start or where the leg before has ended, with the streams of a {@link
   * Leg#branch}.
   */
  List<BlockCommand> beginLeg(long first, long branch, Optional<Handover> from) {
    leg = leg.branched(branch);
    if (from.isPresent() && branch != 0) {
      timetable.branch(branch, from.get().snapshot().time(), from.get().environment());
    } else {
      timetable.start(loaded.key(first, leg));
    }
    return start(
        first,
        1,
        from.map(Handover::snapshot),
        from.map(before -> Math.nextDown(before.snapshot().time())).orElse(-1.0));
  }

  private List<BlockCommand> start(long first, int count, Optional<Snapshot> from, double written) {
    replicate = first;
    time = from.isPresent() ? from.get().time() : 0;
    events = from.isPresent() ? from.get().events() : 0;
    observer.begin(workload.sampling(trial, replicate), written);
    rest.begin();
    due = timetable.reach(time, from.isPresent() ? known -> {} : out);
    List<BlockCommand> commands = new ArrayList<>();
    commands.add(
        from.isPresent()
            ? new BlockCommand.Restore(trial, replicate, from.get(), leg)
            : new BlockCommand.Start(trial, replicate, count, leg));
    if (setup.recorded().length == 0) {
      return firstCensus(commands, from.isPresent());
    }
    commands.add(new BlockCommand.Collect(time, true, false));
    phase = new Baseline(from.isPresent());
    return commands;
  }

  @Override
  public List<BlockCommand> next(BlockReport[] reports) {
    StepSummary summary = StepSummary.of(reports, workload.layout());
    events += summary.settled();
    if (phase instanceof Running window) {
      return afterRunning(window, summary);
    } else if (phase instanceof Census census) {
      return afterCensus(census, summary, reports);
    } else if (phase instanceof WindowPhase.Sending sending) {
      return summary.fault() == null ? sending.then().get() : fail(summary.fault());
    } else if (phase instanceof Tracing trace) {
      return afterTracing(trace.window(), trace.summary(), reports);
    } else if (phase instanceof WindowPhase.HandingOver) {
      PatchFault fault = summary.fault();
      return fault == null || fault.excusable()
          ? closer.saved(time, events, reports, timetable.environment())
          : fail(fault);
    }
    observer.baseline(reports);
    return firstCensus(new ArrayList<>(), ((Baseline) phase).restored());
  }

  private List<BlockCommand> firstCensus(List<BlockCommand> commands, boolean restored) {
    // A restored state is judged just as it was when it was saved.
    boolean judged =
        time == 0
            || exchanges.isEmpty()
            || speculative
            || exchanges.get().contains(time)
            || due.any();
    UnaryOperator<List<BlockCommand>> then = last -> census(last, new Census(judged, false, null));
    return restored
        ? settlement.restore(commands, time, then)
        : settlement.settle(commands, new BlockCommand.Settle(0, false, due), then);
  }

  private List<BlockCommand> open(List<BlockCommand> commands, double stop, boolean idle) {
    double exchange = exchanges.isPresent() && !idle ? exchanges.get().after(time) : NEVER;
    double end =
        Math.min(
            Math.min(observer.nextSample(time), timetable.after(time)),
            Math.min(exchange, Math.min(stop, rest.nextLook(time))));
    end = Math.min(end, speculative ? tuner.limit(time) : Double.MAX_VALUE);
    commands.add(
        new BlockCommand.Advance(end, end == exchange, speculative ? tuner.open(events) : 0));
    phase = new Running(end, end == exchange, stop, idle);
    return commands;
  }

  private List<BlockCommand> afterRunning(Running window, StepSummary summary) {
    double end = window.end();
    PatchFault fault = summary.fault();
    if (fault != null && fault.time() <= time) {
      return fail(fault);
    }
    if (!speculative) {
      return commit(
          window, summary, Math.min(end, fault == null ? summary.reached() : fault.time()), NEVER);
    }
    if (summary.reached() < end) {
      tuner.overran(end - time, summary);
      return rewind(window, window.stop());
    }
    tuner.finished(end - time, summary);
    if (hasOutcomes
        && window.stop() == NEVER
        && (outcomes.possibleAfter(summary.events() + summary.leaped()) || endless(summary))) {
      phase = new Tracing(window, summary);
      return List.of(new BlockCommand.Trace());
    }
    return fault != null && fault.time() < end
        ? fail(fault)
        : commit(window, summary, end, window.stop());
  }

  private List<BlockCommand> afterTracing(
      Running window, StepSummary summary, BlockReport[] reports) {
    PatchFault fault = summary.fault();
    double stop = outcomes.search(reports);
    if (fault != null && fault.time() < Math.min(stop, window.end())) {
      return fail(fault);
    }
    if (stop == NEVER && endless(summary) && outcomes.lastEvent() > time) {
      stop = outcomes.lastEvent();
    }
    return stop < window.end() ? rewind(window, stop) : commit(window, summary, window.end(), stop);
  }

  private List<BlockCommand> rewind(Running window, double stop) {
    return open(new ArrayList<>(List.of(new BlockCommand.Rewind())), stop, window.idle());
  }

  private List<BlockCommand> commit(
      Running window, StepSummary summary, double reached, double stop) {
    time = reached;
    events += summary.events() + summary.leaped();
    List<BlockCommand> commands = new ArrayList<>();
    due = timetable.reach(time, out);
    boolean exchange = window.exchange() && time == window.end();
    boolean settles = (exchange || due.any()) && summary.fault() == null;
    if (due.any()) {
      tuner.intervened();
    }
    return settles
        ? settlement.settle(
            commands,
            new BlockCommand.Settle(time, exchange, due),
            last -> goOn(last, summary, stop, true))
        : goOn(commands, summary, stop, false);
  }

  private List<BlockCommand> goOn(
      List<BlockCommand> commands, StepSummary summary, double stop, boolean settles) {
    boolean judged = settles || speculative || exchanges.isEmpty();
    boolean mayBeDecided =
        hasOutcomes && judged && (settles || !speculative || time == stop || endless(summary));
    if (mayBeDecided
        || summary.fault() != null
        || summary.recorded() > RECORDS_HELD
        || observer.isDue(time)
        || rest.looksAt(time)) {
      return census(commands, new Census(judged, false, summary.fault()));
    }
    return open(commands, stop, speculative && summary.atRest() && !due.any());
  }

  private List<BlockCommand> census(List<BlockCommand> commands, Census wanted) {
    Census census = time >= observer.until() ? wanted.asLast() : wanted;
    commands.add(
        closer.isDue(time)
            ? new BlockCommand.Collect(time, true, false)
            : observer.collect(time, census.last()));
    phase = census;
    return commands;
  }

  private List<BlockCommand> afterCensus(
      Census census, StepSummary summary, BlockReport[] reports) {
    double[] totals = observer.totals(time, reports);
    List<ReplacedState> deciding = outcomes.deciding(totals, reports);
    observer.take(reports, deciding);
    if (!deciding.isEmpty()) {
      return census(
          new ArrayList<>(List.of(new BlockCommand.Undo(time, ReplacedState.stage(deciding)))),
          census.asLast());
    }
    int outcome = census.judged() ? outcomes.met(totals, reports) : -1;
    PatchFault fault = PatchFault.first(census.fault(), summary.fault());
    if (fault != null && (outcome < 0 || !fault.excusable())) {
      return fail(fault);
    }
    closer.review(totals).ifPresent(out);
    if (outcomes.isLevel(outcome)) {
      return closer.save(new ArrayList<>(), time);
    }
    if (closer.isDue(time) && outcome < 0) {
      Optional<List<BlockCommand>> commands =
          closer.changeAndSave(time, reports, loaded.key(replicate, leg));
      if (commands.isPresent()) {
        return commands.get();
      }
      outcome = closer.failure();
    }
    boolean last =
        census.last()
            || outcome >= 0
            || (census.judged() && endless(summary))
            || (due.environment().length > 0 && rest.outlastsEnvironment(summary, time, totals))
            || rest.outlastsInterventions(summary, time, totals)
            || time == Double.MAX_VALUE;
    if (last && !census.last() && observer.needsMoreAtEnd()) {
      return census(new ArrayList<>(), census.asLast());
    }
    observer.observe(time, events, totals, reports, last, outcome >= 0);
    if (last) {
      observer.ended(outcome, time, events, reports);
      phase = new Ended(false);
      return List.of();
    }
    outcomes.know(totals);
    rest.watch(time, totals);
    return open(new ArrayList<>(), NEVER, speculative && summary.atRest());
  }

  private boolean endless(StepSummary summary) {
    return rest.isFinal(summary, time);
  }

  private List<BlockCommand> fail(PatchFault fault) {
    observer.failed(fault);
    phase = new Ended(true);
    return List.of();
  }
}
