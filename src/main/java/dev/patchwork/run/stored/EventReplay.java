package dev.patchwork.run.stored;

import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.actors.ObservationChunk;
import dev.patchwork.actors.Order;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.EventType;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.results.CsvCells;
import dev.patchwork.results.EventLogWriter;
import dev.patchwork.results.EventQuery;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.ChunkQueue;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.study.ReplicateBatch;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Recomputes one patch's events into a log, checking every sample against the stored totals. */
final class EventReplay {
  private final StoredRun run;
  private final RunFolder folder;
  private final Trials trials;
  private final EventQuery query;
  private final RunMonitor monitor;

  /** The records since the last sample that matched are not to be trusted beyond this time. */
  private double verified;

  EventReplay(StoredRun run, Scenario scenario, EventQuery query, RunMonitor monitor) {
    this.run = run;
    folder = run.folder();
    this.query = query;
    this.monitor = monitor;
    trials = new Trials(scenario, new int[] {query.patch()}, true);
  }

  /** Returns the time up to which the log is whole and checked. */
  double into(Path file) {
    Optional<Snapshot> from =
        !run.continues()
            ? Optional.empty()
            : run.checkpoints()
                .before(query.trial(), query.replicate(), query.from(), monitor::notice);
    double start = from.map(Snapshot::time).orElse(-1.0);
    verified = start;
    ChunkQueue inbox = new ChunkQueue();
    List<EventType> types = trials.eventTypes(query.trial(), query.replicate());
    try (TotalsReader stored = new TotalsReader(folder, trials.grid());
        EventLogWriter log =
            new EventLogWriter(
                file,
                FileMark.EMPTY,
                types,
                trials.scenario().species().size(),
                new int[] {query.patch()})) {
      if (!stored.seek(query.trial(), query.replicate())) {
        throw new InputException(
            folder.path()
                + " has no replicate "
                + query.replicate()
                + " in its "
                + RunFolder.TOTALS);
      }
      while (hasRow(stored) && stored.time() <= start) {
        stored.next();
      }
      try (CoordinatorPool pool = CoordinatorPoolFactory.local(trials, inbox)) {
        Consumer<Order> coordinator = pool.coordinators().get(0);
        coordinator.accept(
            new Order.Assign(new ReplicateBatch(query.trial(), query.replicate(), 1, from)));
        follow(coordinator, inbox, stored, log, Math.max(0, start));
      }
    }
    return verified;
  }

  private void follow(
      Consumer<Order> coordinator,
      ChunkQueue inbox,
      TotalsReader stored,
      EventLogWriter log,
      double start) {
    double span = Math.min(query.to(), trials.scenario().until()) - start;
    boolean complete = folder.info().status() == RunInfo.Status.COMPLETE;
    long events = 0;
    while (verified < query.to() && (complete || hasRow(stored))) {
      Optional<ObservationChunk> chunk = inbox.poll().map(ChunkQueue.Delivery::chunk);
      for (Observation observation : chunk.map(ObservationChunk::observations).orElse(List.of())) {
        if (observation instanceof Observation.Ended && !hasRow(stored)) {
          return;
        }
        if (verified < query.to() && (complete || hasRow(stored))) {
          take(observation, stored, log);
        }
      }
      if (chunk.isPresent()) {
        coordinator.accept(new Order.Proceed());
        events += chunk.get().events();
        double share = Double.isFinite(span) ? (chunk.get().time() - start) / span : Double.NaN;
        monitor.progress(
            new RunMonitor.Progress(Math.min(1, share), chunk.get().time(), 0, events));
      }
    }
  }

  private void take(Observation observation, TotalsReader stored, EventLogWriter log) {
    if (observation instanceof Observation.Baseline baseline) {
      log.begin(query.trial(), query.replicate(), baseline.counts());
    } else if (observation instanceof Observation.Recorded recorded) {
      log.add(recorded.events());
    } else if (observation instanceof Observation.Sample sample) {
      boolean same =
          hasRow(stored)
              && stored.time() == sample.time()
              && IntStream.range(0, trials.scenario().species().size())
                  .allMatch(
                      c ->
                          CsvCells.number(stored.value(c))
                              .equals(CsvCells.number(sample.totals()[c])));
      if (!same) {
        throw differs(sample.time());
      }
      verified = sample.time();
      stored.next();
    } else if (observation instanceof Observation.Ended ended) {
      throw differs(ended.time());
    } else if (observation instanceof Observation.Failed failed) {
      throw new RunFailure("the replay failed: " + failed.cause());
    }
  }

  private boolean hasRow(TotalsReader stored) {
    return stored.isIn(query.trial(), query.replicate());
  }

  private RunFailure differs(double time) {
    String release = run.origin().release();
    String earlier =
        release.isEmpty() ? "" : ", or only " + release + ", which began it, can reproduce it";
    return new RunFailure(
        "the replay differs from "
            + folder.file(RunFolder.TOTALS)
            + " at time "
            + NumberText.exact(time)
            + ", so no history is shown; that file has changed since the run"
            + earlier);
  }
}
