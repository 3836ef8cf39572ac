package dev.patchwork.experiment;

import dev.patchwork.engine.Actors;
import dev.patchwork.engine.Crew;
import dev.patchwork.expression.Numbers;
import dev.patchwork.model.Defaults;
import dev.patchwork.model.Graph;
import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.Space;
import dev.patchwork.store.Checkpoint;
import dev.patchwork.store.Disk;
import dev.patchwork.store.FolderLock;
import dev.patchwork.store.Mark;
import dev.patchwork.store.RunFolder;
import dev.patchwork.store.RunInfo;
import dev.patchwork.store.TableWriter;
import java.util.List;
import java.util.Optional;

/** Runs a scenario into a run folder, from its start or from a checkpoint. */
public final class Experiment {
  private final RunFolder folder;
  private final Trials trials;
  private final Site site;
  private final Monitor monitor;
  private int actors;
  private long events;
  private double seconds;
  private int finishedTrials;

  private Experiment(RunFolder folder, Trials trials, Site site, Monitor monitor) {
    this.folder = folder;
    this.trials = trials;
    this.site = site;
    this.monitor = monitor;
  }

  /** Refuses what cannot run on this machine, and returns the residents of an invasion. */
  public static List<String> prepare(Trials trials, boolean local) {
    List<String> residents = Residents.survey(trials);
    if (local) {
      Footprint.of(trials)
          .shortfall(trials.scenario())
          .ifPresent(
              problem -> {
                throw new InputException(problem);
              });
    }
    return residents;
  }

  /** Replaces the folder's results. The status returned is complete or interrupted. */
  public static RunInfo run(Trials trials, RunFolder folder, Site site, Monitor monitor) {
    return FolderLock.holding(
        folder,
        () -> {
          folder.clear();
          folder.write(trials.scenario().source());
          writeNames(folder, trials.scenario().space());
          return new Experiment(folder, trials, site, monitor).complete();
        });
  }

  /** Goes on with the folder's scenario, which {@code trials} may give a later end time. */
  public static RunInfo resume(Trials trials, RunFolder folder, Site site, Monitor monitor) {
    return FolderLock.holding(
        folder,
        () -> {
          Scenario stored = folder.scenario(List.of());
          double until = trials.scenario().run().until();
          if (until < stored.run().until()) {
            String end =
                Double.isFinite(stored.run().until())
                    ? "ends at " + Numbers.exact(stored.run().until())
                    : "has no end time";
            throw new InputException("--until can only move the end later, and this run " + end);
          }
          RunInfo info = folder.info();
          if (until == stored.run().until() && info.status() == RunInfo.Status.COMPLETE) {
            monitor.notice("This run is complete already; --until extends it.");
            return info;
          }
          Experiment experiment = new Experiment(folder, trials, site, monitor);
          experiment
              .latest()
              .filter(c -> c.until() == stored.run().until())
              .ifPresent(folder::verify);
          if (until > stored.run().until()) {
            experiment.mark(RunInfo.Status.RUNNING, "");
            Disk.replace(folder.file(RunFolder.SCENARIO), trials.scenario().source().text());
          }
          return experiment.complete();
        });
  }

  private RunInfo complete() {
    mark(RunInfo.Status.RUNNING, "");
    try {
      while (!attempt()) {
        monitor.notice("Going on from the last checkpoint.");
      }
      if (finishedTrials < trials.count()) {
        return mark(RunInfo.Status.INTERRUPTED, "");
      }
      summarise();
      return mark(RunInfo.Status.COMPLETE, "");
    } catch (RuntimeException | OutOfMemoryError e) {
      RuntimeException failure =
          e instanceof InputException input ? input : new RunFailure(Actors.explain(e), e);
      try {
        mark(RunInfo.Status.FAILED, String.valueOf(failure.getMessage()));
        summarise();
      } catch (RunFailure | InputException second) {
        failure.addSuppressed(second);
      }
      throw failure;
    }
  }

  /** Runs with one crew; false if part of that was lost. */
  private boolean attempt() {
    Scenario scenario = trials.scenario();
    Checkpoint from =
        latest()
            .orElseGet(
                () ->
                    Checkpoint.start(
                        folder.fingerprint(scenario.source()), scenario.run().until()));
    if (from.until() != scenario.run().until()) {
      from = Extension.adapt(folder, trials, from);
    }
    Inbox inbox = new Inbox();
    try (Recorder recorder = new Recorder(folder, trials, from);
        Crew crew = site.assemble(trials, inbox)) {
      actors = crew.actors();
      try {
        new Director(trials, recorder, monitor).direct(crew, inbox, from.snapshot());
      } finally {
        events = recorder.events();
        seconds = recorder.seconds();
        finishedTrials = recorder.trial();
      }
      return true;
    } catch (Inbox.CrewLost e) {
      monitor.notice(String.valueOf(e.getMessage()));
      return false;
    }
  }

  private Optional<Checkpoint> latest() {
    Optional<Checkpoint> latest = folder.checkpoints().latest();
    if (latest.isPresent()
        && latest.get().fingerprint() != folder.fingerprint(trials.scenario().source())) {
      throw new InputException(
          folder.file(RunFolder.SCENARIO)
              + " or an input file beside it has changed since the run began; run it afresh into another folder");
    }
    return latest;
  }

  private void summarise() {
    if (trials.scenario().run().replicates() > 1 && finishedTrials > 0) {
      Summary.write(folder, trials, finishedTrials);
    }
  }

  private RunInfo mark(RunInfo.Status status, String error) {
    Scenario scenario = trials.scenario();
    long logBytes =
        status == RunInfo.Status.RUNNING ? 0 : folder.file(RunFolder.EVENTS).toFile().length();
    RunInfo info =
        new RunInfo(
            Defaults.version(),
            status,
            scenario.name(),
            scenario.run().seed(),
            scenario.run().method().key(),
            actors,
            events,
            seconds,
            logBytes,
            error);
    folder.write(info);
    return info;
  }

  private static void writeNames(RunFolder folder, Space space) {
    if (space instanceof Graph) {
      try (TableWriter table =
          new TableWriter(
              folder.file(RunFolder.PATCH_NAMES), List.of("patch", "name"), Mark.EMPTY)) {
        for (int patch = 0; patch < space.patches(); patch++) {
          table.whole(patch).text(space.name(patch)).endRow();
        }
      }
    }
  }
}
