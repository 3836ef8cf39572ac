package dev.patchwork.simulation;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.RunFailure;
import dev.patchwork.simulation.WindowPhase.Baseline;
import dev.patchwork.simulation.WindowPhase.Census;
import dev.patchwork.simulation.WindowPhase.Ended;
import dev.patchwork.simulation.WindowPhase.Entering;
import dev.patchwork.simulation.WindowPhase.Paused;
import dev.patchwork.simulation.WindowPhase.Running;
import dev.patchwork.simulation.WindowPhase.Tracing;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Plans a replicate's windows. Each method enters a {@link WindowPhase} and returns its commands,
 * or none when the replicate has paused or ended.
 */
final class WindowPlanner {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Event records that may wait in the blocks. */
  private static final int RECORDS_HELD = 100_000;

  private static final boolean VERIFIES = WindowPlanner.class.desiredAssertionStatus();

  private final Dynamics dynamics;
  private final BlockLayout layout;
  private final Stops stops;
  final Committed now;
  private final RestDetector rest;
  private final Settlement settlement;
  private final boolean speculative;
  private final boolean hasOutcomes;
  private final WindowTuner tuner;
  private final OutcomeSearch outcomes;
  private final ReplicateObserver observer;
  private WindowPhase phase = new Ended(-1);

  /** Where the caller wants it to pause, and the outcome that the caller has given it or −1. */
  private double pause;

  private int imposed;

  /** Those of the latest census. */
  double[] totals = RestDetector.NO_TOTALS;

  WindowPlanner(Dynamics dynamics, BlockLayout layout) {
    this.dynamics = dynamics;
    this.layout = layout;
    TrialSetup setup = dynamics.setup();
    Dynamics.Protocol protocol = dynamics.protocol(layout);
    stops = new Stops(setup, protocol, layout);
    now = new Committed(setup.pointModel(), stops);
    rest = new RestDetector(setup, now.timetable);
    settlement = new Settlement(protocol, next -> phase = next);
    speculative = protocol.tentative();
    hasOutcomes = !setup.outcomes().isEmpty();
    tuner = new WindowTuner(setup, layout);
    outcomes = new OutcomeSearch(dynamics, protocol.selfDriven());
    observer = new ReplicateObserver(dynamics, layout, !protocol.selfDriven(), now);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean drives(Dynamics other) {
    return dynamics == other;
  }

  /** Takes in the values that the dynamics have now. */
  void bind(int hash) {
    now.bind(hash);
    observer.bind();
  }

  void observe(SamplingTimes times, Audience audience) {
    observer.serve(times, audience);
  }

  double[] rows(BlockReport[] reports) {
    return observer.rows(reports);
  }

  /** Whether a start or a reseeding has yet to reach the blocks. */
  boolean owesCommands() {
    return phase instanceof Entering entering && !entering.commands().isEmpty();
  }

  boolean isEntering() {
    return phase instanceof Entering;
  }

  Stop stop() {
    return phase instanceof Ended ended
        ? new Stop(true, ended.outcome(), now.time, now.events)
        : new Stop(false, -1, now.time, now.events);
  }

  void start(long key) {
    now.start(key, 0, 0, observer.audience());
    stops.start();
    enter(-1, new Entering(List.of(new BlockCommand.Start(key)), false));
  }

  /** The tables hold a checkpoint's sample already. */
  void resume(long key, State state) {
    now.start(key, state.time, state.events, known -> {});
    stops.load(state);
    enter(state.time, Entering.LOADED);
  }

  void load(State state) {
    now.load(state);
    enter(Math.nextDown(state.time), Entering.LOADED);
  }

  private void enter(double written, Entering entering) {
    imposed = -1;
    observer.begin(written);
    rest.begin();
    phase = entering;
  }

  void reseed(long key) {
    if (!(phase instanceof Entering entering && entering.restored())) {
      throw new IllegalStateException("only a state that has just been loaded can be reseeded");
    }
    now.reseed(key);
    phase = new Entering(List.of(new BlockCommand.Reseed(key, now.time)), true);
  }

  List<BlockCommand> advance(double until) {
    now.requireFresh();
    pause =
        Math.max(
            now.time,
            dynamics.setup().model().method().inGenerations() ? Math.floor(until) : until);
    if (!(phase instanceof Entering entering)) {
      return phase instanceof Paused paused
          ? census(new ArrayList<>(), new Census(paused.judged(), false, null))
          : List.of();
    }
    List<BlockCommand> commands = new ArrayList<>(entering.commands());
    if (dynamics.setup().recorded().length == 0) {
      return firstCensus(commands, entering.restored());
    }
    commands.add(new BlockCommand.Collect(now.time, true, false, false));
    phase = new Baseline(entering.restored());
    return commands;
  }

  List<BlockCommand> change(TimedChanges change) {
    stops.changed(now.time, change);
    return settlement.change(
        now.time,
        change,
        commands -> {
          commands.add(observer.collect(now.time, false, false));
          phase = new WindowPhase.Changed();
          return commands;
        });
  }

  List<BlockCommand> end(int outcome) {
    imposed = outcome;
    return census(new ArrayList<>(), new Census(true, true, null));
  }

  /** The next step, after the reports of one. */
  List<BlockCommand> next(BlockReport[] reports) {
    long before = now.events;
    List<BlockCommand> commands = after(StepSummary.of(reports, layout), reports);
    boolean lanes = false;
    for (BlockReport report : reports) {
      lanes |= report.census() != null && report.census().usedLanes();
    }
    observer.audience().stepped(now.time, now.events - before, lanes);
    return commands;
  }

  private List<BlockCommand> after(StepSummary summary, BlockReport[] reports) {
    now.events += summary.settled();
    PatchFault fault = summary.fault();
    if (phase instanceof Running window) {
      return afterRunning(window, summary);
    } else if (phase instanceof Census census) {
      return afterCensus(census, summary, reports);
    } else if (phase instanceof WindowPhase.Sending sending) {
      return fault == null ? sending.then().get() : fail(fault);
    } else if (phase instanceof WindowPhase.Looking) {
      return fault == null ? afterLooking(summary, reports) : fail(fault);
    } else if (phase instanceof Tracing trace) {
      return afterTracing(trace.window(), trace.summary(), reports);
    } else if (phase instanceof Baseline baseline) {
      observer.baseline(reports);
      return firstCensus(new ArrayList<>(), baseline.restored());
    }
    observer.take(reports, List.of());
    return fault == null || fault.excusable()
        ? pause(true, observer.totals(now.time, reports))
        : fail(fault);
  }

  private List<BlockCommand> pause(boolean judged, double[] shown) {
    stops.report(observer.audience());
    totals = shown;
    phase = new Paused(judged);
    return List.of();
  }

  private List<BlockCommand> firstCensus(List<BlockCommand> commands, boolean restored) {
    // A restored state is judged just as it was when it was saved.
    boolean judged = speculative || !stops.exist() || stops.isAt(now.time) || now.due.any();
    UnaryOperator<List<BlockCommand>> then = last -> census(last, new Census(judged, false, null));
    return restored
        ? settlement.restore(commands, now.time, then)
        : settlement.settle(commands, new BlockCommand.Settle(0, false, now.due), then);
  }

  private List<BlockCommand> afterLooking(StepSummary summary, BlockReport[] reports) {
    stops.see(now.time, reports);
    return open(new ArrayList<>(), NEVER, summary.atRest());
  }

  /** Only a look finds the patches resting, as no sampling or layout moves one. */
  private List<BlockCommand> open(List<BlockCommand> commands, double stop, boolean resting) {
    BlockCommand look = stops.look(now.time);
    if (look != null) {
      commands.add(look);
      phase = new WindowPhase.Looking();
      return commands;
    }
    double change = now.timetable.after(now.time);
    double next = stops.next(now.time, change, totals, resting);
    double end =
        Math.min(
            Math.min(observer.nextSample(now.time), Math.min(change, next)),
            Math.min(Math.min(stop, pause), rest.nextLook(now.time)));
    end = Math.min(end, speculative ? tuner.limit(now.time) : Double.MAX_VALUE);
    boolean exchange = end == next && stops.window() > 0;
    commands.add(
        new BlockCommand.Advance(
            end, exchange, speculative ? tuner.open(now.events) : 0, next, stops.window()));
    phase = new Running(end, exchange, stop);
    return commands;
  }

  private List<BlockCommand> afterRunning(Running window, StepSummary summary) {
    double end = window.end();
    PatchFault fault = summary.fault();
    if (fault != null && fault.time() <= now.time) {
      return fail(fault);
    }
    if (!speculative) {
      return commit(
          window, summary, Math.min(end, fault == null ? summary.reached() : fault.time()), NEVER);
    }
    if (summary.reached() < end) {
      tuner.overran(end - now.time, summary);
      return rewind(window.stop());
    }
    tuner.finished(end - now.time, summary);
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
    if (stop == NEVER && endless(summary) && outcomes.lastEvent() > now.time) {
      stop = outcomes.lastEvent();
    }
    return stop < window.end() ? rewind(stop) : commit(window, summary, window.end(), stop);
  }

  private List<BlockCommand> rewind(double stop) {
    return open(new ArrayList<>(List.of(new BlockCommand.Rewind())), stop, false);
  }

  private List<BlockCommand> commit(
      Running window, StepSummary summary, double reached, double stop) {
    now.reach(reached, observer.audience());
    now.events += summary.events() + summary.leaped();
    List<BlockCommand> commands = new ArrayList<>();

    boolean exchange = window.exchange() && now.time == window.end();
    boolean settles = (stops.isAt(now.time) || now.due.any()) && summary.fault() == null;
    stops.committed(summary);
    if (now.due.any()) {
      stops.changed(now.time, now.due);
      tuner.intervened();
    }
    return settles
        ? settlement.settle(
            commands,
            new BlockCommand.Settle(now.time, exchange, now.due),
            last -> goOn(last, summary, stop, true))
        : goOn(commands, summary, stop, false);
  }

  private List<BlockCommand> goOn(
      List<BlockCommand> commands, StepSummary summary, double stop, boolean settles) {
    boolean judged = settles || speculative || !stops.exist();
    boolean mayBeDecided =
        hasOutcomes && judged && (settles || !speculative || now.time == stop || endless(summary));
    if (mayBeDecided
        || summary.fault() != null
        || summary.recorded() > RECORDS_HELD
        || now.time == pause
        || observer.isDue(now.time)
        || rest.looksAt(now.time)) {
      return census(commands, new Census(judged, false, summary.fault()));
    }
    return open(commands, stop, false);
  }

  private List<BlockCommand> census(List<BlockCommand> commands, Census wanted) {
    Census census = now.time >= observer.until() ? wanted.asLast() : wanted;
    commands.add(observer.collect(now.time, census.last(), now.time == pause));
    // A fault leaves migrants unlanded, and a last census may follow an undoing.
    if (VERIFIES && wanted.fault() == null && !wanted.last()) {
      commands.add(new BlockCommand.Verify());
    }
    phase = census;
    return commands;
  }

  private List<BlockCommand> afterCensus(
      Census census, StepSummary summary, BlockReport[] reports) {
    totals = observer.totals(now.time, reports);
    List<ReplacedState> deciding = outcomes.deciding(totals, reports);
    observer.take(reports, deciding);
    if (!deciding.isEmpty()) {
      return census(
          new ArrayList<>(List.of(new BlockCommand.Undo(now.time, ReplacedState.stage(deciding)))),
          census.asLast());
    }
    int outcome = imposed >= 0 ? imposed : census.judged() ? outcomes.met(totals, reports) : -1;
    PatchFault fault = PatchFault.first(census.fault(), summary.fault());
    if (fault != null && (outcome < 0 || !fault.excusable())) {
      return fail(fault);
    }
    if (outcomes.isLevel(outcome) || (now.time == pause && outcome < 0)) {
      return pause(
          census.judged(), outcome < 0 ? observer.shown(now.time, totals, reports) : totals);
    }
    boolean last =
        census.last()
            || outcome >= 0
            || (census.judged() && endless(summary))
            || (now.due.environment().length > 0
                && rest.outlastsEnvironment(summary, now.time, totals))
            || rest.outlastsInterventions(summary, now.time, totals)
            || now.time == Double.MAX_VALUE;
    if (last && !census.last() && observer.needsMoreAtEnd()) {
      return census(new ArrayList<>(), census.asLast());
    }
    observer.observe(now.time, totals, reports, last, outcome >= 0);
    if (last) {
      stops.ended(outcome, now.time, totals);
      observer.ended(outcome, now.time, now.events, reports);
      phase = new Ended(outcome);
      return List.of();
    }
    outcomes.know(totals);
    rest.watch(now.time, totals);
    return open(new ArrayList<>(), NEVER, false);
  }

  private boolean endless(StepSummary summary) {
    return rest.isFinal(summary, now.time);
  }

  private List<BlockCommand> fail(PatchFault fault) {
    phase = new Ended(-1);
    throw new RunFailure(fault.message());
  }
}
