package dev.patchwork.run.tables;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Space;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.CsvCells;
import dev.patchwork.results.EventLogWriter;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import dev.patchwork.run.statistics.OutcomeTally;
import dev.patchwork.study.Trials;
import dev.patchwork.theory.Theory;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns observations into the rows of a run's tables and the records of its event log. */
public final class TableRows implements ObservationWriter {
  private final Trials trials;
  private final Scenario scenario;
  private final Dynamics dynamics;
  private final OpenTables tables;
  private final int columns;
  private final int[] draws;

  /** Each outcome's name as a cell, and then that of the undecided. */
  private final List<String> outcomes;

  private OutcomeTally tally;
  private int keyed = -1;
  private String keys = "";
  private @Nullable PointModel observing;

  /** The latest sample's cells, each followed by a comma. */
  private String sampledTime = "";

  private final StringBuilder sampled = new StringBuilder();

  public TableRows(RunFolder folder, Trials trials, List<String> files, Checkpoint from) {
    this.trials = trials;
    scenario = trials.scenario();
    dynamics = trials.dynamics();
    columns = scenario.model().columns().size();
    draws = OpenTables.draws(scenario);
    outcomes =
        Stream.concat(scenario.outcomeNames().stream(), Stream.of(Scenario.UNDECIDED))
            .map(name -> CsvCells.text(name) + ",")
            .toList();
    tables = new OpenTables(folder, trials, files, dynamics, from);
    tally = OutcomeTally.of(scenario, from.tally());
  }

  @Override
  public void write(int trial, long replicate, Observation observation) {
    if (trial != keyed) {
      keyed = trial;
      keys = trials.grid().keyCells(trial);
    }
    tally.add(observation);
    if (observation instanceof Observation.Sample sample) {
      write(trial, replicate, sample);
    } else if (observation instanceof Observation.Ended ended) {
      end(trial, replicate, ended);
    } else if (observation instanceof Observation.Estimated repeat) {
      for (int row = 0; row < outcomes.size(); row++) {
        tables
            .repeats
            .orElseThrow()
            .cells(keys)
            .whole(replicate)
            .cells(outcomes.get(row))
            .number(repeat.sums()[2 * row])
            .endRow();
      }
    } else if (observation instanceof Observation.EnvironmentChanged changed) {
      tables
          .environment
          .orElseThrow()
          .cells(keys)
          .whole(replicate)
          .number(changed.time())
          .numbers(changed.counts(), 0, changed.counts().length)
          .endRow();
    } else if (observation instanceof Observation.Frame frame) {
      write(replicate, frame);
    } else if (observation instanceof Observation.Baseline baseline) {
      tables.log.orElseThrow().use(trials.eventTypes(trial, replicate));
      tables.log.orElseThrow().begin(trial, replicate, baseline.counts());
    } else if (observation instanceof Observation.Recorded recorded) {
      tables.log.orElseThrow().add(recorded.events());
    }
  }

  private void write(int trial, long replicate, Observation.Sample sample) {
    sampledTime = sample.time() == 0 ? "0," : CsvCells.number(sample.time()) + ",";
    sampled.setLength(0);
    CsvCells.append(sampled, sample.totals(), columns);
    if (!scenario.model().readouts().observables().isEmpty()) {
      observing = observing == null ? trials.observed(trial, replicate) : observing;
      double[] observed = observing.observables(sample.time(), sample.totals());
      CsvCells.append(sampled, observed, observed.length);
    }
    tables.totals.cells(keys).whole(replicate).cells(sampledTime).cells(sampled).endRow();
    if (tables.further.isPresent()) {
      double[] row = Dynamics.table(dynamics).orElseThrow().row().apply(sample.totals());
      tables
          .further
          .get()
          .cells(keys)
          .whole(replicate)
          .cells(sampledTime)
          .numbers(row, 0, row.length)
          .endRow();
    }
  }

  private void write(long replicate, Observation.Frame frame) {
    TableWriter table = tables.patches.orElseThrow();
    Space space = scenario.space();
    int measures = frame.rows().length / space.patches();
    String when = keys + replicate + "," + CsvCells.number(frame.time()) + ",";
    for (int patch = 0; patch < space.patches(); patch++) {
      table.cells(when).whole(patch).whole(space.row(patch)).whole(space.column(patch));
      table.numbers(frame.rows(), patch * measures, columns).endRow();
    }
  }

  /** A replicate's last sample is always at its end. */
  private void end(int trial, long replicate, Observation.Ended ended) {
    endEvents();
    if (tables.replicates.isPresent()) {
      TableWriter table = tables.replicates.get().cells(keys).whole(replicate);
      table
          .cells(outcomes.size() == 1 ? "," : outcomes.get(ended.row(outcomes.size() - 1)))
          .cells(sampledTime);
      double[] drawn =
          draws.length == 0 ? new double[0] : trials.observed(trial, replicate).parameters();
      for (int parameter : draws) {
        table.number(drawn[parameter]);
      }
      table.cells(sampled).endRow();
    }
    observing = null;
  }

  @Override
  public void endEvents() {
    tables.log.ifPresent(EventLogWriter::endSegment);
  }

  @Override
  public boolean isPrecise(long runs) {
    return tally.isPrecise(runs);
  }

  @Override
  public List<RunWarning> conclude(int trial, long runs) {
    tally
        .refusal(runs)
        .ifPresent(
            cause -> {
              throw new RunFailure(trials.grid().prefix(trial) + cause);
            });
    for (int row = 0; tables.outcomes.isPresent() && row < outcomes.size(); row++) {
      tally
          .probability(tables.outcomes.get().cells(keys).cells(outcomes.get(row)), row, runs)
          .number(tally.meanTime(row))
          .endRow();
    }
    if (tables.invasion.isPresent()) {
      OptionalDouble theory =
          Theory.invasion(
              scenario,
              trials.point(trial),
              trials.pair(trial).orElseThrow().mutant(),
              trials.pair(trial).orElseThrow().resident());
      tally
          .takeover(tables.invasion.get().cells(keys), runs)
          .number(OutcomeTally.tidy(theory.orElse(Double.NaN)))
          .endRow();
    }
    List<RunWarning> warnings = tally.warnings(runs);
    tally = OutcomeTally.of(scenario, new double[0]);
    return warnings;
  }

  @Override
  public double[] tally() {
    return tally.save();
  }

  @Override
  public byte[] pendingEvents() {
    return tables.log.map(EventLogWriter::pending).orElse(new byte[0]);
  }

  @Override
  public void flush() {
    tables.flush();
  }

  @Override
  public Map<String, FileMark> commit() {
    return tables.commit();
  }

  @Override
  public void close() {
    tables.close();
  }
}
