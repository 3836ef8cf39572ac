package dev.patchwork.run;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.FolderLock;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.StagedExtension;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.run.tables.OpenTables;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/** Takes a stored run on from its checkpoint, or to a later end. */
public final class Resumption {
  private static final String PURPOSE = "continued";

  private final StoredRun run;
  private final RunFolder folder;
  private final FolderLock lock;
  private final Trials trials;
  private final CoordinatorPoolFactory pools;
  private final RunMonitor monitor;

  private Resumption(
      RunFolder folder,
      FolderLock lock,
      Trials trials,
      CoordinatorPoolFactory pools,
      RunMonitor monitor) {
    run = StoredRun.of(folder).unedited();
    this.folder = folder;
    this.lock = lock;
    this.trials = trials;
    this.pools = pools;
    this.monitor = monitor;
  }

  /**
   * What there is to go on with: a later end if one is given, or else any interrupted extension.
   */
  public static Trials trials(StoredRun run, OptionalDouble until, List<String> engineKeys) {
    List<String> overrides = new ArrayList<>(engineKeys);
    until.ifPresent(time -> overrides.add("run.until=" + NumberText.exact(time)));
    StagedExtension extension = new StagedExtension(run.folder());
    boolean extending =
        until.isEmpty()
            && extension.status().filter(status -> status != RunInfo.Status.FAILED).isPresent();
    return new Trials(
        (extending ? StoredRun.of(extension.folder()) : run)
            .unedited()
            .scenario(PURPOSE, overrides));
  }

  /** Goes on with the folder's scenario, which {@code trials} may give a later end time. */
  public static RunInfo resume(
      Trials trials, RunFolder folder, CoordinatorPoolFactory pools, RunMonitor monitor) {
    return FolderLock.holding(
        folder, lock -> new Resumption(folder, lock, trials, pools, monitor).goOn());
  }

  private RunInfo goOn() {
    // The outline is missing if the run was killed as it began.
    double end = run.trials(PURPOSE).scenario().until();
    double until = trials.scenario().until();
    if (until < end) {
      throw new InputException(
          "--until can only move the end later, and this run "
              + (Double.isFinite(end) ? "ends at " + NumberText.exact(end) : "has no end time"));
    }
    if (until == end && run.info().status() == RunInfo.Status.COMPLETE) {
      run.doubts().forEach(monitor::warn);
      boolean begun = new StagedExtension(folder).status().isPresent();
      monitor.notice(
          "This run is complete already; --until extends it."
              + (begun
                  ? " An extension was left unfinished, and goes on if its --until is given again."
                  : ""));
      return run.info();
    }
    Optional<Checkpoint> latest = run.checkpoints().latest();
    latest.filter(checkpoint -> checkpoint.until() == end).ifPresent(folder::verify);
    if (!run.continues()) {
      monitor.notice("An earlier release began this run, so all of it is computed again.");
    }
    return until > end ? extend(latest.filter(unused -> run.continues())) : finish();
  }

  private RunInfo finish() {
    Experiment experiment =
        new Experiment(folder, lock, files(), Prologue.of(run), trials, pools, monitor);
    run.prepareWriting(folder);
    if (!run.continues()) {
      folder.checkpoints().clear();
    }
    return experiment.complete();
  }

  private FolderManifest files() {
    return FolderManifest.of(run.info(), OpenTables.names(trials));
  }

  private RunInfo extend(Optional<Checkpoint> latest) {
    ScenarioSource source = trials.scenario().source();
    FolderManifest all = FolderManifest.of(source, OpenTables.names(trials));
    StagedExtension extension = new StagedExtension(folder);
    Experiment experiment =
        new Experiment(
            extension.folder(),
            lock,
            new FolderManifest(all.inputs(), files().own()),
            Prologue.of(run),
            trials,
            pools,
            monitor);
    if (extension.status().isEmpty()
        || !extension.folder().info().inputs().equals(all.inputs())
        || !StoredRun.of(extension.folder()).continues()) {
      extension.begin(
          latest
              .filter(c -> CheckpointExtension.continues(trials, c))
              .map(c -> c.marks().keySet())
              .orElse(Set.of()));
      all.writeInputs(extension.folder(), source);
    }
    run.prepareWriting(extension.folder());
    RunInfo info;
    try {
      info = experiment.complete();
    } catch (RunFailure e) {
      throw new RunFailure(
          e.getMessage()
              + "\nthe results in "
              + folder.path()
              + " are as they were before the extension",
          e);
    }
    extension.install();
    return info;
  }
}
