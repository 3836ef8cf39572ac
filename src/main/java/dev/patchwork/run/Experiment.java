package dev.patchwork.run;

import dev.patchwork.actors.ActorSupport;
import dev.patchwork.actors.CoordinatorPool;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.DefaultSettings;
import dev.patchwork.model.plan.Part;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.FolderLock;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.Origin;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.estimates.SizeEstimate;
import dev.patchwork.run.scheduling.ChunkQueue;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.scheduling.ProgressLoop;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.run.tables.EventChanges;
import dev.patchwork.run.tables.OpenTables;
import dev.patchwork.run.tables.Outlines;
import dev.patchwork.run.tables.PatchNamesTable;
import dev.patchwork.run.tables.SummaryTable;
import dev.patchwork.run.tables.TimesTable;
import dev.patchwork.study.ResidentStates;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs a scenario into a run folder, from its start or from a checkpoint. */
public final class Experiment {
  private final RunFolder folder;
  private final FolderLock lock;
  private final FolderManifest files;
  private final Trials trials;
  private final CoordinatorPoolFactory pools;
  private final RunMonitor monitor;
  private final Origin origin;
  private final List<String> expected;
  private List<String> met = List.of();
  private Map<String, Object> steps = Map.of();
  private int actors;
  private boolean usedLanes;
  private long events;
  private double seconds;
  private int finishedTrials;
  private boolean finished;
  private boolean marked;
  private Optional<PartMerge> parts = Optional.empty();

  Experiment(
      RunFolder folder,
      FolderLock lock,
      FolderManifest files,
      Prologue prologue,
      Trials trials,
      CoordinatorPoolFactory pools,
      RunMonitor monitor) {
    this.lock = lock;
    this.files = files;
    origin = prologue.origin();
    expected =
        Stream.concat(prologue.warnings().stream(), lock.warning().stream()).distinct().toList();
    this.folder = folder;
    this.trials = trials;
    this.pools = pools;
    this.monitor = monitor;
  }

  /** Refuses what cannot run on this machine, and returns the residents of an invasion. */
  public static List<String> prepare(Trials trials, boolean local) {
    Optional<Part> part = trials.scenario().run().plan().part();
    if (part.isPresent() && part.get().of() > trials.replicates()) {
      throw new InputException(
          trials.scenario().name()
              + ": "
              + part.get().text()
              + ": the run has only "
              + NumberText.exact(trials.replicates())
              + " replicates in all to share out");
    }
    List<String> residents = ResidentStates.survey(trials);
    if (local) {
      SizeEstimate.of(trials)
          .shortfall(trials.scenario())
          .ifPresent(
              problem -> {
                throw new InputException(problem);
              });
    }
    return residents;
  }

  /** Replaces the folder's results. The status returned is complete or interrupted. */
  public static RunInfo run(
      Trials trials, RunFolder folder, CoordinatorPoolFactory pools, RunMonitor monitor) {
    return afresh(trials, folder, Prologue.of(trials), pools, monitor, Optional.empty());
  }

  /** Likewise, from what the parts have computed. */
  public static RunInfo merge(PartMerge parts, RunFolder folder, RunMonitor monitor) {
    return afresh(
        parts.trials(),
        folder,
        parts.prologue(),
        CoordinatorPoolFactory::local,
        monitor,
        Optional.of(parts));
  }

  private static RunInfo afresh(
      Trials trials,
      RunFolder folder,
      Prologue prologue,
      CoordinatorPoolFactory pools,
      RunMonitor monitor,
      Optional<PartMerge> parts) {
    ScenarioSource source = trials.scenario().source();
    List<String> results = OpenTables.names(trials);

    // Ahead of the lock too, so that a refusal leaves no lock file in a folder of the user's.
    FolderManifest.replaceable(folder, source, results, StoredRun.infoIn(folder));
    return FolderLock.holding(
        folder,
        lock -> {
          FolderManifest files =
              FolderManifest.replace(folder, source, results, StoredRun.infoIn(folder));
          Experiment experiment =
              new Experiment(folder, lock, files, prologue, trials, pools, monitor);
          experiment.parts = parts;
          experiment.mark(RunInfo.Status.RUNNING, "");
          files.writeInputs(folder, source);
          return experiment.complete();
        });
  }

  RunInfo complete() {
    lock.warning().ifPresent(monitor::warn);
    folder.write(Outlines.of(trials));
    if (!marked) {
      mark(RunInfo.Status.RUNNING, "");
    }
    try {
      if (files.own().contains(RunFolder.PATCH_NAMES)) {
        PatchNamesTable.write(folder, trials.scenario().space());
      }
      while (!attempt()) {
        monitor.notice("Going on from the last checkpoint.");
      }
      if (!finished) {
        describeEvents();
        return mark(RunInfo.Status.INTERRUPTED, "");
      }
      summarise();
      return mark(RunInfo.Status.COMPLETE, "");
    } catch (RuntimeException | OutOfMemoryError e) {
      RuntimeException failure =
          e instanceof InputException input ? input : new RunFailure(ActorSupport.explain(e), e);
      try {
        mark(RunInfo.Status.FAILED, String.valueOf(failure.getMessage()));
        summarise();
      } catch (RunFailure | InputException second) {
        failure.addSuppressed(second);
      }
      throw failure;
    }
  }

  /** Runs with one pool; false if part of that was lost. */
  private boolean attempt() {
    Scenario scenario = trials.scenario();
    lock.verify();
    Checkpoint from =
        folder.checkpoints().latest().orElseGet(() -> Checkpoint.start(scenario.until()));
    if (from.until() != scenario.until()) {
      from = CheckpointExtension.adapt(folder, trials, from);
    }
    try (ResultRecorder recorder = new ResultRecorder(folder, lock, trials, files.own(), from)) {
      try {
        if (parts.isPresent()) {
          actors = parts.get().info().actors();
          usedLanes = parts.get().info().lanes();
          parts.get().feed(recorder);
        } else {
          compute(recorder, from.snapshot());
        }
      } finally {
        events = recorder.events();
        seconds = recorder.seconds();
        finishedTrials = recorder.trial();
        finished = recorder.finished();
        met = recorder.warnings();
        steps = origin.otherSteps() ? Map.of() : recorder.steps();
      }
      return true;
    } catch (ChunkQueue.PoolLost e) {
      monitor.notice(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private void compute(ResultRecorder recorder, Optional<Snapshot> from) {
    ChunkQueue inbox = new ChunkQueue();
    ProgressLoop loop = new ProgressLoop(trials, recorder, monitor);
    try (CoordinatorPool pool = pools.assemble(trials, inbox)) {
      actors = trials.scenario().method().isRateEquations() ? 0 : pool.actors();
      loop.direct(pool, inbox, from);
    } finally {
      usedLanes |= loop.usedLanes();
    }
  }

  private void describeEvents() {
    lock.verify();
    if (files.own().contains(RunFolder.EVENT_CHANGES) && folder.has(RunFolder.TOTALS)) {
      EventChanges.write(folder, trials);
    }
  }

  private void summarise() {
    describeEvents();
    List<String> tables = finishedTrials > 0 ? files.own() : List.of();
    if (tables.contains(RunFolder.SUMMARY)) {
      SummaryTable.write(folder, trials, finishedTrials);
    }
    if (tables.contains(RunFolder.TIMES)) {
      TimesTable.write(folder, trials, finishedTrials);
    }
  }

  private RunInfo mark(RunInfo.Status status, String error) {
    lock.verify();
    Scenario scenario = trials.scenario();
    long logBytes =
        status == RunInfo.Status.RUNNING ? 0 : DurableFiles.size(folder.file(RunFolder.EVENTS));
    RunInfo info =
        new RunInfo(
            RunInfo.FORMAT,
            origin,
            DefaultSettings.version(),
            status,
            scenario.name(),
            scenario.run().seed(),
            scenario.method().key(),
            steps,
            actors,
            usedLanes,
            events,
            seconds,
            logBytes,
            error,
            Stream.concat(expected.stream(), met.stream()).toList(),
            expected.size(),
            files.inputs(),
            status == RunInfo.Status.COMPLETE ? files.tableChecksums(folder) : Map.of(),
            files.own());
    folder.write(info);
    marked = true;
    return info;
  }
}
