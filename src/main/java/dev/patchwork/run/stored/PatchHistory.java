package dev.patchwork.run.stored;

import dev.patchwork.model.InputException;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.EventLogReader;
import dev.patchwork.results.EventQuery;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.results.outline.TrialGrid;
import dev.patchwork.run.RunMonitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A patch's events in a stored run: read from the log if it was recorded, and else replayed. */
public final class PatchHistory {
  private static final String REPLAYED = "replayed";

  private final StoredRun run;
  private final EventQuery query;
  private final Optional<EventLogReader.Extent> recorded;
  private final List<EventType> types;

  /** With {@code replay}, the log is not read. Refuses a history that the run does not have. */
  public PatchHistory(StoredRun run, EventQuery query, boolean replay) {
    this.run = run.whole();
    this.query = query;
    require();
    recorded = replay ? Optional.empty() : log(run, query.patch());
    types =
        recorded.isPresent()
            ? run.eventTypes(query.trial(), query.replicate())
            : run.replayable().trials(REPLAYED).eventTypes(query.trial(), query.replicate());
  }

  /**
   * What the log has of a patch. That of a killed run lacks its end, and serves only where no
   * replay can.
   */
  public static Optional<EventLogReader.Extent> log(StoredRun run, int patch) {
    Path file = run.folder().file(RunFolder.EVENTS);
    if (!run.outline().recording().has(patch) || !run.folder().has(RunFolder.EVENTS)) {
      return Optional.empty();
    }
    if (run.info().status() != RunInfo.Status.RUNNING) {
      return Optional.of(new EventLogReader.Extent(file, run.info().eventLogBytes()));
    }
    return run.isReproducible()
        ? Optional.empty()
        : run.checkpoints().latestSound().map(saved -> EventLogReader.Extent.upTo(file, saved));
  }

  public List<EventType> types() {
    return types;
  }

  /** The caller closes it. */
  public EventLogReader open(RunMonitor monitor) {
    RunInfo.Status status = run.info().status();
    if (status != RunInfo.Status.COMPLETE) {
      monitor.notice(
          "This run is not complete (" + status.key() + "), so the history may end early.");
    }
    return recorded.map(log -> reader(log, query)).orElseGet(() -> replay(monitor));
  }

  private EventLogReader reader(EventLogReader.Extent log, EventQuery part) {
    return new EventLogReader(log, types, run.outline().columns().species().size(), part);
  }

  private EventLogReader replay(RunMonitor monitor) {
    Path log = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      log = Files.createTempFile("patchwork-replay", ".log");
      log.toFile().deleteOnExit();
      double verified =
          new EventReplay(run, run.replayable().trials(REPLAYED).scenario(), query, monitor)
              .into(log);
      EventLogReader reader =
          reader(
              new EventLogReader.Extent(log, Files.size(log)),
              new EventQuery(
                  query.trial(),
                  query.replicate(),
                  query.patch(),
                  query.from(),
                  Math.min(query.to(), verified)));
      // Where an open file cannot be deleted, it goes when Java exits.
      log.toFile().delete();
      return reader;
    } catch (IOException e) {
      throw DurableFiles.failure("write", log, e);
    }
  }

  private void require() {
    Outline outline = run.outline();
    TrialGrid trials = outline.trials();
    if (outline.endings().bySplitting()) {
      throw new InputException(
          "a repeat of run.rare is many trajectories, so it has no one history; run the scenario without run.rare");
    }
    if (!outline.sampler().hasEvents()) {
      throw new InputException(
          "a run under "
              + outline.sampler().method()
              + " has no events; its counts change continuously");
    }
    if (query.patch() < 0 || query.patch() >= outline.places().patches()) {
      throw new InputException(
          "there is no patch "
              + query.patch()
              + "; they go from 0 to "
              + (outline.places().patches() - 1));
    }
    if (query.trial() < 0 || query.trial() >= trials.count()) {
      throw new InputException("there is no such sweep point");
    }
    if (query.replicate() < 0 || query.replicate() >= trials.replicates()) {
      throw new InputException(
          "there is no replicate "
              + query.replicate()
              + "; they go from 0 to "
              + (trials.replicates() - 1));
    }
    if (outline.endings().byPrecision()) {
      try (TotalsReader totals = new TotalsReader(run.folder(), trials)) {
        if (!totals.seek(query.trial(), query.replicate())) {
          throw new InputException(
              "there is no replicate "
                  + query.replicate()
                  + "; the run reached its precision before it");
        }
      }
    }
  }
}
