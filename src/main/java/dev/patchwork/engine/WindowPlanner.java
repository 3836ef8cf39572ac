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
 * Decides, step by step, what the blocks do in a trial's replicates. Each method enters a {@link
 * WindowPhase} and returns its commands, or none when the replicate is over.
 */
final class WindowPlanner {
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

  private WindowPhase phase = new Ended(false);

  /** What is committed. */
  private double time;

  private long events;

  /** What was due at that time. */
  private TimedChanges due = TimedChanges.NONE;

  WindowPlanner(Workload workload, int trial, Workload.Trial loaded, Consumer<Observation> out) {
    this.out = out;
    this.workload = workload;
    this.trial = trial;
    this.loaded = loaded;
    setup = loaded.setup();
    exchanges = loaded.dynamics().exchanges();
    timetable = new Timetable(setup.pointModel());
    rest = new RestDetector(setup, timetable);
    settlement = new Settlement(loaded.dynamics(), next -> phase = next);
    speculative = loaded.dynamics().speculative(workload.layout());
    hasOutcomes = !setup.outcomes().isEmpty();
    tuner = new WindowTuner(setup, workload.layout());
    outcomes = new OutcomeSearch(setup, loaded.dynamics());
    observer = new ReplicateObserver(loaded, workload.layout(), workload.sampling(trial, 0), out);
  }

  int trial() {
    return trial;
  }

  @SuppressWarnings("ReferenceEquality")
  boolean serves(Workload.Trial other) {
    return loaded == other;
  }

  double time() {
    return time;
  }

  long events() {
    return events;
  }

  boolean failed() {
    return phase instanceof Ended ended && ended.failed();
  }

  void requestSave() {
    observer.requestSave();
  }

  /** Begins the first of {@code count} replicates. */
  List<BlockCommand> begin(long replicate, int count, Optional<Snapshot> from) {
    time = from.isPresent() ? from.get().time() : 0;
    events = from.isPresent() ? from.get().events() : 0;
    observer.begin(workload.sampling(trial, replicate), from.isPresent() ? time : -1);
    timetable.start(loaded.key(replicate));
    rest.begin();
    due = timetable.reach(time, from.isPresent() ? written -> {} : out);
    List<BlockCommand> commands = new ArrayList<>();
    commands.add(
        from.isPresent()
            ? new BlockCommand.Restore(trial, replicate, from.get())
            : new BlockCommand.Start(trial, replicate, count));
    if (setup.recorded().length == 0) {
      return firstCensus(commands, from.isPresent());
    }
    commands.add(new BlockCommand.Collect(time, true, false));
    phase = new Baseline(from.isPresent());
    return commands;
  }

  List<BlockCommand> next(BlockReport[] reports) {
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
            Math.min(observer.nextSample(time), timetable.after(time)), Math.min(exchange, stop));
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
        || observer.isDue(time)) {
      return census(commands, new Census(judged, false, summary.fault()));
    }
    return open(commands, stop, speculative && summary.atRest() && !due.any());
  }

  private List<BlockCommand> census(List<BlockCommand> commands, Census wanted) {
    Census census = time >= observer.until() ? wanted.asLast() : wanted;
    commands.add(observer.collect(time, census.last()));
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
    boolean last =
        census.last()
            || outcome >= 0
            || (census.judged() && endless(summary))
            || (due.environment().length > 0 && rest.outlastsEnvironment(summary, time, totals))
            || time == Double.MAX_VALUE;
    if (last && !census.last() && observer.needsMoreAtEnd()) {
      return census(new ArrayList<>(), census.asLast());
    }
    observer.observe(time, events, totals, reports, last);
    if (last) {
      observer.ended(outcome, time, events);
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
