package dev.patchwork.engine;

import dev.patchwork.dynamics.BriefState;
import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.InterventionTimes;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides, step by step, what the blocks do in a trial's replicates. Each method returns the next
 * step's orders, or none when the replicate is over. The {@link Coordinator} numbers the phases.
 */
final class WindowPlanner {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** Event records that may wait in the blocks. */
  private static final int RECORDS_HELD = 100_000;

  private enum Phase {
    BASELINE,
    WINDOW,
    TRACE,
    CENSUS
  }

  private final Workload workload;
  private final int trial;
  private final TrialSetup setup;
  private final Consumer<Observation> out;
  private final Optional<ExchangeTimes> exchanges;
  private final InterventionTimes timetable;
  private final boolean speculative;
  private final boolean watching;
  private final WindowTuner tuner;
  private final OutcomeSearch watch;
  private final ReplicateObserver observer;

  private SamplingTimes sampling;
  private Phase phase = Phase.CENSUS;
  private double time;
  private long events;
  private double end;
  private double nextExchange;

  /** The open window's summary, kept while it is traced. */
  private @Nullable StepSummary window;

  /** The time at which an outcome was found in the open window. */
  private double stop;

  /** Rows up to this time are in the tables already. */
  private double written;

  /** Whether the state at {@link #time} is one that outcomes are judged on. */
  private boolean judged;

  /** Whether the exchanges have nothing to move until the next intervention. */
  private boolean idle;

  private boolean finishing;
  private boolean saveWanted;
  private boolean saving;
  private @Nullable PatchFault fault;

  WindowPlanner(Workload workload, int trial, Consumer<Observation> out) {
    this.workload = workload;
    this.trial = trial;
    this.out = out;
    Workload.Trial loaded = workload.trial(trial);
    setup = loaded.setup();
    exchanges = loaded.dynamics().exchanges();
    timetable = new InterventionTimes(setup.scenario());
    speculative = loaded.dynamics().speculative(workload.layout());
    watching = !setup.outcomes().isEmpty();
    tuner = new WindowTuner(setup, workload.layout());
    watch = new OutcomeSearch(setup, loaded.dynamics());
    observer = new ReplicateObserver(loaded, workload.layout(), out);
    sampling = workload.sampling(trial, 0);
  }

  int trial() {
    return trial;
  }

  double time() {
    return time;
  }

  long events() {
    return events;
  }

  void requestSave() {
    saveWanted = true;
  }

  List<BlockCommand> begin(long replicate, Optional<Snapshot> from) {
    sampling = workload.sampling(trial, replicate);
    time = from.isPresent() ? from.get().time() : 0;
    events = from.isPresent() ? from.get().events() : 0;
    written = from.isPresent() ? time : -1;
    stop = NEVER;
    fault = null;
    finishing = false;
    saveWanted = false;
    List<BlockCommand> orders = new ArrayList<>();
    orders.add(
        from.isPresent()
            ? new BlockCommand.Restore(trial, from.get())
            : new BlockCommand.Start(trial, replicate));
    if (setup.recorded().length == 0) {
      return begun(orders);
    }
    orders.add(observer.collect(time, true, false));
    phase = Phase.BASELINE;
    return orders;
  }

  List<BlockCommand> next(BlockReport[] reports) {
    StepSummary summary = StepSummary.of(reports, workload.layout());
    events += summary.settled();
    return switch (phase) {
      case BASELINE -> {
        observer.baseline(reports);
        yield begun(new ArrayList<>());
      }
      case WINDOW -> windowOver(summary);
      case TRACE -> traced(reports);
      case CENSUS -> counted(summary, reports);
    };
  }

  private List<BlockCommand> begun(List<BlockCommand> orders) {
    // A restored state is judged just as it was when it was saved.
    judged =
        time == 0
            || exchanges.isEmpty()
            || speculative
            || exchanges.get().contains(time)
            || timetable.due(time).length > 0;
    if (written < 0) {
      orders.add(new BlockCommand.Settle(0, false, timetable.due(0)));
    }
    return census(orders);
  }

  private List<BlockCommand> open(List<BlockCommand> orders) {
    nextExchange = exchanges.isPresent() && !idle ? exchanges.get().after(time) : NEVER;
    end =
        Math.min(
            Math.min(sampling.after(time), timetable.after(time)), Math.min(nextExchange, stop));
    end = Math.min(end, speculative ? tuner.limit(time) : Double.MAX_VALUE);
    orders.add(
        new BlockCommand.Advance(end, end == nextExchange, speculative ? tuner.open(events) : 0));
    phase = Phase.WINDOW;
    return orders;
  }

  private List<BlockCommand> windowOver(StepSummary summary) {
    PatchFault found = summary.fault();
    if (found != null && found.time() <= time) {
      return fail(found);
    }
    if (!speculative) {
      return commit(
          summary, found == null ? Math.min(end, summary.reached()) : Math.min(end, found.time()));
    }
    if (summary.reached() < end) {
      tuner.overran(end - time, summary);
      return rewind();
    }
    tuner.finished(end - time, summary);
    if (watching && stop == NEVER && (watch.possibleAfter(summary.events()) || endless(summary))) {
      window = summary;
      phase = Phase.TRACE;
      return List.of(new BlockCommand.Trace());
    }
    return found != null && found.time() < end ? fail(found) : commit(summary, end);
  }

  private List<BlockCommand> traced(BlockReport[] reports) {
    StepSummary summary = Objects.requireNonNull(window);
    PatchFault found = summary.fault();
    stop = watch.search(reports);
    if (found != null && found.time() < Math.min(stop, end)) {
      return fail(found);
    }
    if (stop == NEVER && endless(summary) && watch.lastEvent() > time) {
      stop = watch.lastEvent();
    }
    return stop < end ? rewind() : commit(summary, end);
  }

  private List<BlockCommand> rewind() {
    return open(new ArrayList<>(List.of(new BlockCommand.Rewind())));
  }

  private List<BlockCommand> commit(StepSummary summary, double reached) {
    time = reached;
    events += summary.events();
    fault = summary.fault();
    List<BlockCommand> orders = new ArrayList<>();
    int[] due = timetable.due(time);
    boolean settles = (time == nextExchange || due.length > 0) && fault == null;
    if (settles) {
      orders.add(new BlockCommand.Settle(time, time == nextExchange, due));
    }
    if (due.length > 0) {
      tuner.intervened();
    }
    idle = speculative && summary.atRest() && due.length == 0;
    judged = settles || speculative || exchanges.isEmpty();
    boolean undecidable =
        watching && judged && (settles || !speculative || time == stop || endless(summary));
    boolean needed =
        undecidable || fault != null || saveWanted || summary.recorded() > RECORDS_HELD;
    return needed || sampling.after(Math.nextDown(time)) == time ? census(orders) : open(orders);
  }

  private List<BlockCommand> census(List<BlockCommand> orders) {
    boolean atEnd = finishing || time >= sampling.until();
    saving = saveWanted || (atEnd && sampling.lastSnapshot());
    orders.add(
        observer.collect(time, sampling.isFrame(time) || (atEnd && sampling.lastFrame()), saving));
    finishing = atEnd;
    phase = Phase.CENSUS;
    return orders;
  }

  private List<BlockCommand> counted(StepSummary summary, BlockReport[] reports) {
    double[] totals = observer.totals(reports);
    List<BriefState> deciding = watch.deciding(totals, observer.briefStates(reports));
    observer.recorded(reports, deciding);
    if (!deciding.isEmpty()) {
      finishing = true;
      return census(
          new ArrayList<>(List.of(new BlockCommand.Undo(time, BriefState.stage(deciding)))));
    }
    int outcome = judged ? setup.outcome(totals) : -1;
    PatchFault found = PatchFault.first(fault, summary.fault());
    if (found != null && (outcome < 0 || !found.excusable())) {
      return fail(found);
    }
    if (!finishing && (outcome >= 0 || (judged && endless(summary)) || time == Double.MAX_VALUE)) {
      finishing = true;
      if (sampling.lastFrame() || sampling.lastSnapshot()) {
        return census(new ArrayList<>());
      }
    }
    if (time > written) {
      if (finishing || sampling.isSample(time)) {
        out.accept(new Observation.Sample(time, totals));
      }
      if ((finishing && sampling.lastFrame()) || sampling.isFrame(time)) {
        observer.frame(time, reports);
      }
    }
    if (finishing ? sampling.lastSnapshot() : saving) {
      observer.saved(time, events, reports, finishing);
      saveWanted = false;
    }
    if (finishing) {
      observer.ended(outcome, time, events);
      return List.of();
    }
    watch.know(totals);
    idle = speculative && summary.atRest();
    stop = NEVER;
    return open(new ArrayList<>());
  }

  /** Whether nothing can happen any more, in a replicate that has no end time. */
  private boolean endless(StepSummary summary) {
    return summary.atRest() && sampling.until() == NEVER && timetable.after(time) == NEVER;
  }

  private List<BlockCommand> fail(PatchFault found) {
    out.accept(new Observation.Failed(found.message()));
    return List.of();
  }
}
