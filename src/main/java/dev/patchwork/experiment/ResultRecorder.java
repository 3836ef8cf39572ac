package dev.patchwork.experiment;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.Space;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.CsvCells;
import dev.patchwork.results.EventLogWriter;
import dev.patchwork.results.FolderLock;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import dev.patchwork.results.WaitingBatch;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Writes a run's observations, which it is given in order, and knows which replicate is next. */
final class ResultRecorder implements AutoCloseable {
  private final RunFolder folder;
  private final Trials trials;
  private final Scenario scenario;
  private final Dynamics dynamics;
  private final Checkpoint from;
  private final OpenTables tables;
  private final OutcomeCounts tally;
  private final WarningCollector warnings;
  private final FolderLock lock;
  private final int columns;
  private int trial;
  private long replicate;
  private String keys = "";
  private @Nullable TrialSetup observing;
  private long finishedEvents;
  private long currentEvents;
  private double seconds;
  private boolean checkpointWanted;
  private Optional<Snapshot> last = Optional.empty();

  ResultRecorder(RunFolder folder, FolderLock lock, Trials trials, Checkpoint from) {
    this.lock = lock;
    this.folder = folder;
    this.trials = trials;
    this.from = from;
    scenario = trials.scenario();
    dynamics = trials.trial(0).dynamics();
    columns = scenario.columns().size();
    tables = new OpenTables(folder, trials, dynamics, from);
    tally = new OutcomeCounts(trials.outcomeNames(), from.tally());
    warnings = new WarningCollector(trials, dynamics, from.warnings());
    replicate = from.replicate();
    finishedEvents = from.events();
    currentEvents = from.snapshot().map(Snapshot::events).orElse(0L);
    seconds = from.seconds();
    enter(from.trial());
  }

  int trial() {
    return trial;
  }

  long replicate() {
    return replicate;
  }

  boolean finished() {
    return trial == trials.count();
  }

  /** Those up to the latest finished replicate or snapshot. */
  long events() {
    return finishedEvents + currentEvents;
  }

  double seconds() {
    return seconds;
  }

  /** Says how long this process has simulated. */
  void simulatedFor(double elapsed) {
    seconds = from.seconds() + elapsed;
  }

  /** Asks for a checkpoint at the next snapshot or end of a replicate. */
  void wantCheckpoint() {
    checkpointWanted = true;
  }

  boolean checkpointWanted() {
    return checkpointWanted;
  }

  List<String> warnings() {
    return warnings.sentences(trial);
  }

  /** The batches that an earlier process had finished ahead of their turn. */
  List<WaitingBatch> ahead() {
    return folder.checkpoints().ahead(scenario.run().until());
  }

  void keepAhead(List<WaitingBatch> batches) {
    lock.verify();
    folder.checkpoints().keepAhead(scenario.run().until(), batches);
  }

  void flush() {
    lock.verify();
    tables.flush();
  }

  void accept(Observation observation) {
    if (observation instanceof Observation.Sample sample) {
      begin(tables.totals, sample.time()).numbers(sample.totals(), 0, columns);
      if (!scenario.readouts().observables().isEmpty()) {
        observing = observing == null ? trials.observed(trial, replicate) : observing;
        double[] observed = observing.observables(sample.time(), sample.totals());
        tables.totals.numbers(observed, 0, observed.length);
      }
      tables.totals.endRow();
      if (tables.further.isPresent()) {
        double[] row = dynamics.table().orElseThrow().row().apply(sample.totals());
        begin(tables.further.get(), sample.time()).numbers(row, 0, row.length).endRow();
      }
    } else if (observation instanceof Observation.Ended ended) {
      end(ended);
    } else if (observation instanceof Observation.EnvironmentChanged changed) {
      begin(tables.environment.orElseThrow(), changed.time())
          .numbers(changed.counts(), 0, changed.counts().length)
          .endRow();
    } else if (observation instanceof Observation.Frame frame) {
      write(frame);
    } else if (observation instanceof Observation.Baseline baseline) {
      tables.log.orElseThrow().use(trials.eventTypes(trial, replicate));
      tables.log.orElseThrow().begin(trial, replicate, baseline.counts());
    } else if (observation instanceof Observation.Recorded recorded) {
      tables.log.orElseThrow().add(recorded.events());
    } else if (observation instanceof Observation.Saved saved) {
      if (saved.last()) {
        last = Optional.of(saved.snapshot());
      } else if (checkpointWanted) {
        currentEvents = saved.snapshot().events();
        checkpoint(Optional.of(saved.snapshot()), false);
      }
    } else if (observation instanceof Observation.Measured measured) {
      warnings.add(measured.readings());
    } else if (observation instanceof Observation.Warned warned) {
      warnings.add(trial, warned.warning());
    } else if (observation instanceof Observation.Failed failed) {
      throw new RunFailure(place() + failed.cause());
    }
  }

  private String place() {
    if (trials.replicates() == 1) {
      return "";
    }
    return (keys.isEmpty() ? "" : "at " + trials.describe(trial) + ", ")
        + "replicate "
        + replicate
        + ": ";
  }

  private TableWriter begin(TableWriter table, double time) {
    return table.cells(keys).whole(replicate).number(time);
  }

  private void write(Observation.Frame frame) {
    TableWriter table = tables.patches.orElseThrow();
    Space space = scenario.space();
    int measures = frame.rows().length / space.patches();
    String when = keys + replicate + "," + CsvCells.number(frame.time()) + ",";
    for (int patch = 0; patch < space.patches(); patch++) {
      table.cells(when).whole(patch).whole(space.row(patch)).whole(space.column(patch));
      table.numbers(frame.rows(), patch * measures, columns).endRow();
    }
  }

  private void end(Observation.Ended ended) {
    tables.log.ifPresent(EventLogWriter::endSegment);
    boolean extendable = last.isPresent();
    if (extendable) {
      checkpoint(last, ended.outcome() >= 0);
    }
    observing = null;
    last = Optional.empty();
    finishedEvents += ended.events();
    currentEvents = 0;
    tally.add(ended);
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
    OptionalDouble precision = scenario.run().precision();
    if (replicate == scenario.run().replicates()
        || (precision.isPresent() && tally.narrowerThan(precision.getAsDouble(), replicate))) {
      conclude();
    }
    if (!extendable && (checkpointWanted || finished())) {
      checkpoint(Optional.empty(), false);
    }
  }

  private void conclude() {
    warnings.conclude(trial);
    tally
        .censoring(replicate, !scenario.invasion().isEmpty())
        .ifPresent(warning -> warnings.add(trial, warning));
    tables.outcomes.ifPresent(table -> tally.writeOutcomes(table, keys, replicate));
    if (tables.invasion.isPresent()) {
      OptionalDouble theory =
          MethodCatalogue.invasion(
              SweepPointModel.at(scenario, trials.point(trial)), trials.pair(trial).orElseThrow());
      tally
          .probability(tables.invasion.get().cells(keys), Trials.FIXED, replicate)
          .number(OutcomeCounts.tidy(theory.orElse(Double.NaN)))
          .endRow();
    }
    tally.clear();
    replicate = 0;
    enter(trial + 1);
  }

  private void enter(int next) {
    trial = next;
    keys = finished() ? "" : trials.keyCells(trial);
  }

  private void checkpoint(Optional<Snapshot> snapshot, boolean decided) {
    lock.verify();
    byte[] pending = tables.log.map(EventLogWriter::pending).orElse(new byte[0]);
    folder
        .checkpoints()
        .add(
            new Checkpoint(
                from.fingerprint(),
                scenario.run().until(),
                trial,
                replicate,
                finishedEvents,
                seconds,
                tally.save(),
                tables.commit(),
                pending,
                decided,
                snapshot,
                warnings.save()));
    checkpointWanted = false;
  }

  @Override
  public void close() {
    tables.close();
  }
}
