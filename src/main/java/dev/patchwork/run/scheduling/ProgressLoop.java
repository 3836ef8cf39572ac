package dev.patchwork.run.scheduling;

import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.run.ResultRecorder;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.study.Trials;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Sees a run through with one pool: keeps the clock, shows progress, and asks for checkpoints. */
public final class ProgressLoop {
  /**
   * How long an interrupted run waits for its checkpoint before it settles for the previous one.
   */
  private static final long PATIENCE_NANOS = 1_400_000_000;

  private static final long FLUSH_NANOS = 500_000_000;

  private final Trials trials;
  private final ResultRecorder recorder;
  private final RunMonitor monitor;
  private boolean usedLanes;

  public ProgressLoop(Trials trials, ResultRecorder recorder, RunMonitor monitor) {
    this.trials = trials;
    this.recorder = recorder;
    this.monitor = monitor;
  }

  public boolean usedLanes() {
    return usedLanes;
  }

  /** Returns when the run is finished or interrupted. */
  public void direct(CoordinatorPool pool, ChunkQueue inbox, Optional<Snapshot> from) {
    if (pool.coordinators().isEmpty() && monitor.interrupted()) {
      return;
    }
    BatchDispatcher dispatcher = new BatchDispatcher(trials, pool.coordinators(), recorder, from);
    Duration interval = trials.scenario().output().checkpointEvery();
    long checkpointed = System.nanoTime();
    long flushed = checkpointed - FLUSH_NANOS;
    long keptAhead = checkpointed;
    long began = 0;
    long events = 0;
    OptionalLong interrupted = OptionalLong.empty();
    while (!recorder.finished()) {
      Optional<ChunkQueue.Delivery> delivery = inbox.poll();
      boolean waiting = recorder.checkpointWanted();
      if (delivery.isPresent()) {
        // A coordinator's first chunk follows its first step, so the clock leaves out setting up.
        began = began == 0 ? delivery.get().nanos() : began;
        events += delivery.get().chunk().events();
        usedLanes |= delivery.get().chunk().usedLanes();
        recorder.simulatedFor(Math.max(1000, delivery.get().nanos() - began) / 1e9);
        dispatcher.take(delivery.get());
      }
      long now = System.nanoTime();
      checkpointed = waiting ? now : checkpointed;
      if (interrupted.isPresent()
          && (!recorder.checkpointWanted() || now - interrupted.getAsLong() > PATIENCE_NANOS)) {
        recorder.keepAhead(dispatcher.finishedAhead());
        return;
      }
      if (interrupted.isEmpty() && monitor.interrupted()) {
        interrupted = OptionalLong.of(now);
      }
      if (!recorder.checkpointWanted()
          && (interrupted.isPresent()
              || Duration.ofNanos(now - checkpointed).compareTo(interval) >= 0)) {
        recorder.wantCheckpoint();
        dispatcher.saveHead();
      }
      // On a clock of its own, as the earliest replicate may be one that cannot be saved.
      if (Duration.ofNanos(now - keptAhead).compareTo(interval) >= 0) {
        recorder.keepAhead(dispatcher.finishedAhead());
        keptAhead = System.nanoTime();
      }
      if (now - flushed > FLUSH_NANOS && delivery.isPresent()) {
        recorder.flush();
        flushed = now;
      }
      monitor.progress(progress(dispatcher.headTime(), events));
    }
    recorder.keepAhead(List.of());
  }

  private RunMonitor.Progress progress(double time, long events) {
    double until = trials.scenario().until();
    long finished = trials.place(recorder.trial(), recorder.replicate()) - trials.firstPlace();
    boolean unknowable = trials.replicates() == 1 && Double.isInfinite(until);
    double part = time > 0 && !recorder.finished() ? Math.min(1, time / until) : 0;
    return new RunMonitor.Progress(
        unknowable
            ? Double.NaN
            : (finished + part) / (double) (trials.endPlace() - trials.firstPlace()),
        time,
        finished,
        events);
  }
}
