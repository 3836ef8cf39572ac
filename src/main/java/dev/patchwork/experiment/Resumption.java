package dev.patchwork.experiment;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.ScenarioSource;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.FolderLock;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.StagedExtension;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a stored run allows: to be trusted, to go on from its checkpoint, or to be extended. */
public final class Resumption {
  private Resumption() {}

  /** What speaks against a stored run's results, beyond the warnings that it holds. */
  public static List<String> doubts(RunFolder folder) {
    List<String> doubts = new ArrayList<>();
    folder
        .changedTables()
        .forEach(
            name ->
                doubts.add(
                    name + " has changed since the run, so it may not hold what was simulated"));
    if (folder.info().format() == 1) {
      Trials trials = new Trials(StoredScenario.load(folder, List.of()));
      doubts.addAll(trials.warnings());
      doubts.addAll(FirstReleaseDefects.warnings(trials));
    }
    return doubts;
  }

  /**
   * The folder whose scenario {@code resume} goes on with: that of an interrupted extension, if
   * any.
   */
  public static RunFolder unfinished(RunFolder folder) {
    StagedExtension extension = new StagedExtension(folder);
    return extension.status().filter(status -> status != RunInfo.Status.FAILED).isPresent()
        ? extension.folder()
        : folder;
  }

  /** Goes on with the folder's scenario, which {@code trials} may give a later end time. */
  public static RunInfo resume(
      Trials trials, RunFolder folder, CoordinatorPoolFactory pools, RunMonitor monitor) {
    return FolderLock.holding(
        folder,
        lock -> {
          Scenario stored = StoredScenario.load(folder, List.of());
          double until = trials.scenario().run().until();
          if (until < stored.run().until()) {
            String end =
                Double.isFinite(stored.run().until())
                    ? "ends at " + NumberText.exact(stored.run().until())
                    : "has no end time";
            throw new InputException("--until can only move the end later, and this run " + end);
          }
          RunInfo info = folder.info();
          if (until == stored.run().until() && info.status() == RunInfo.Status.COMPLETE) {
            doubts(folder).forEach(monitor::warn);
            boolean begun = new StagedExtension(folder).status().isPresent();
            monitor.notice(
                "This run is complete already; --until extends it."
                    + (begun
                        ? " An extension was left unfinished, and goes on if its --until is given again."
                        : ""));
            return info;
          }
          FirstReleaseDefects.requireResumable(folder, trials);
          FolderManifest files =
              FolderManifest.in(folder, stored.source(), OpenTables.names(trials));
          Optional<Checkpoint> latest = folder.checkpoints().latest();
          latest.filter(c -> c.until() == stored.run().until()).ifPresent(folder::verify);
          if (until > stored.run().until()) {
            return extend(folder, lock, files, latest, trials, pools, monitor);
          }
          if (FirstReleaseDefects.startsAgain(info, stored)) {
            monitor.notice("An earlier release began this run, so all of it is computed again.");
            folder.checkpoints().clear();
          }
          return new Experiment(
                  folder, lock, files, startWarnings(info, trials), trials, pools, monitor)
              .complete();
        });
  }

  /** The stored scenario is resolved, and cannot give all the warnings that its source gave. */
  static List<String> startWarnings(RunInfo info, Trials trials) {
    return info.format() == 1
        ? trials.warnings()
        : info.warnings().stream().limit(Integer.toUnsignedLong(info.startWarnings())).toList();
  }

  /** Those about the method depend on the end time. */
  private static List<String> extendedWarnings(RunFolder folder, Trials trials) {
    Set<String> warnings = new LinkedHashSet<>(startWarnings(folder.info(), trials));
    List<String> now = MethodCatalogue.warnings(trials);
    MethodCatalogue.warnings(new Trials(StoredScenario.load(folder, List.of()))).stream()
        .filter(old -> !now.contains(old))
        .forEach(warnings::remove);
    warnings.addAll(now);
    return List.copyOf(warnings);
  }

  private static RunInfo extend(
      RunFolder folder,
      FolderLock lock,
      FolderManifest files,
      Optional<Checkpoint> latest,
      Trials trials,
      CoordinatorPoolFactory pools,
      RunMonitor monitor) {
    ScenarioSource source = trials.scenario().source();
    FolderManifest all = FolderManifest.of(source, OpenTables.names(trials));
    StagedExtension extension = new StagedExtension(folder);
    Experiment experiment =
        new Experiment(
            extension.folder(),
            lock,
            new FolderManifest(all.inputs(), files.own()),
            extendedWarnings(folder, trials),
            trials,
            pools,
            monitor);
    if (extension.status().isEmpty() || !extension.folder().info().inputs().equals(all.inputs())) {
      extension.begin(
          latest
              .filter(c -> CheckpointExtension.continues(trials, c))
              .map(c -> c.marks().keySet())
              .orElse(Set.of()));
      all.writeInputs(extension.folder(), source);
    }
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
