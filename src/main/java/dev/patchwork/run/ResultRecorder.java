package dev.patchwork.run;

import dev.patchwork.dynamics.steps.StepLog;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.FolderLock;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.WaitingBatch;
import dev.patchwork.run.statistics.OutcomeTally;
import dev.patchwork.run.tables.ObservationWriter;
import dev.patchwork.run.tables.PartWriter;
import dev.patchwork.run.tables.TableRows;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Passes on a run's observations, which it is given in order, makes its checkpoints, and knows
 * which replicate is next.
 */
public final class ResultRecorder implements AutoCloseable {
  private final RunFolder folder;
  private final Trials trials;
  private final Scenario scenario;
  private final Checkpoint from;
  private final ObservationWriter writer;
  private final WarningCollector warnings;
  private final FolderLock lock;
  private int trial;
  private long replicate;
  private long finishedEvents;
  private long currentEvents;
  private double seconds;
  private boolean checkpointWanted;
  private Optional<Snapshot> last = Optional.empty();

  ResultRecorder(
      RunFolder folder, FolderLock lock, Trials trials, List<String> files, Checkpoint from) {
    this.lock = lock;
    this.folder = folder;
    this.trials = trials;
    this.from = from;
    scenario = trials.scenario();
    writer =
        scenario.run().plan().part().isPresent()
            ? new PartWriter(folder, from)
            : new TableRows(folder, trials, files, from);
    warnings = new WarningCollector(trials, from.warnings());
    long place = Math.max(trials.firstPlace(), trials.place(from.trial(), from.replicate()));
    trial = (int) (place / scenario.run().replicates());
    replicate = place % scenario.run().replicates();
    finishedEvents = from.events();
    currentEvents = from.snapshot().map(Snapshot::events).orElse(0L);
    seconds = from.seconds();
  }

  public int trial() {
    return trial;
  }

  public long replicate() {
    return replicate;
  }

  public boolean finished() {
    return trials.place(trial, replicate) >= trials.endPlace();
  }

  /** Those up to the latest finished replicate or snapshot. */
  long events() {
    return finishedEvents + currentEvents;
  }

  double seconds() {
    return seconds;
  }

  /** Says how long this process has simulated. */
  public void simulatedFor(double elapsed) {
    seconds = from.seconds() + elapsed;
  }

  /** Asks for a checkpoint at the next snapshot or end of a replicate. */
  public void wantCheckpoint() {
    checkpointWanted = true;
  }

  public boolean checkpointWanted() {
    return checkpointWanted;
  }

  Map<String, Object> steps() {
    return StepLog.describe(warnings.readings(), scenario.model());
  }

  List<String> warnings() {
    return warnings.sentences(trial);
  }

  /** The batches that an earlier process had finished ahead of their turn. */
  public List<WaitingBatch> ahead() {
    return folder.checkpoints().ahead(scenario.until());
  }

  public void keepAhead(List<WaitingBatch> batches) {
    lock.verify();
    folder.checkpoints().keepAhead(scenario.until(), batches);
  }

  public void flush() {
    lock.verify();
    writer.flush();
  }

  public void accept(Observation observation) {
    if (observation instanceof Observation.Saved saved) {
      if (saved.last()) {
        last = Optional.of(saved.snapshot());
      } else if (checkpointWanted) {
        currentEvents = saved.snapshot().events();
        checkpoint(Optional.of(saved.snapshot()), false);
      }
      return;
    }
    if (observation instanceof Observation.Failed failed) {
      throw new RunFailure(place() + failed.cause());
    }
    if (observation instanceof Observation.Ended ended && last.isPresent()) {
      writer.endEvents();
      checkpoint(last, ended.outcome() >= 0);
    }
    writer.write(trial, replicate, observation);
    if (observation instanceof Observation.Ended ended) {
      end(ended);
    } else if (observation instanceof Observation.Measured measured) {
      warnings.add(measured.readings());
    } else if (observation instanceof Observation.Warned warned) {
      warnings.add(trial, warned.warning());
    } else if (observation instanceof Observation.Idle idle) {
      warnings.add(idle);
    }
  }

  private String place() {
    if (trials.replicates() == 1) {
      return "";
    }
    return trials.grid().prefix(trial) + "replicate " + replicate + ": ";
  }

  private void end(Observation.Ended ended) {
    boolean extendable = last.isPresent();
    warnings.replicateEnded();

    last = Optional.empty();
    finishedEvents += ended.events();
    currentEvents = 0;
    if (ended.time() == 0 && ended.outcome() >= 0 && ended.outcome() < scenario.outcomes().size()) {
      String name = scenario.outcomes().get(ended.outcome()).name();
      warnings.add(
          trial,
          new RunWarning(
              "at the start",
              0,
              "the outcome '"
                  + name
                  + "' already holds at the start, so replicates ended at time 0"));
    }
    replicate++;
    if (replicate == scenario.run().replicates() || writer.isPrecise(replicate)) {
      if (scenario.run().plan().part().isEmpty()) {
        StepLog.requireNoFarTail(
            warnings.readings(),
            row -> OutcomeTally.of(scenario, writer.tally()).share(row, replicate),
            trials.dynamics().setup(),
            trials.grid().prefix(trial));
      }
      warnings.conclude(trial);
      writer.conclude(trial, replicate).forEach(warning -> warnings.add(trial, warning));
      replicate = 0;
      trial++;
    }
    if (!extendable && (checkpointWanted || finished())) {
      checkpoint(Optional.empty(), false);
    }
  }

  private void checkpoint(Optional<Snapshot> snapshot, boolean decided) {
    lock.verify();
    byte[] pending = writer.pendingEvents();
    folder
        .checkpoints()
        .add(
            new Checkpoint(
                scenario.until(),
                trial,
                replicate,
                finishedEvents,
                seconds,
                writer.tally(),
                writer.commit(),
                pending,
                decided,
                snapshot,
                warnings.save()));
    checkpointWanted = false;
  }

  @Override
  public void close() {
    writer.close();
  }
}
