package dev.patchwork.experiment;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Method;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.EventLogReader;
import dev.patchwork.results.EventQuery;
import dev.patchwork.results.LoggedEvent;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A patch's events in a stored run: read from the log if it was recorded, and else replayed. */
public final class PatchHistory implements AutoCloseable {
  private final EventLogReader reader;

  private PatchHistory(Path log, long length, Trials trials, EventQuery query) {
    List<EventType> types = trials.eventTypes(query.trial(), query.replicate());
    reader = new EventLogReader(log, length, types, trials.scenario().species().size(), query);
  }

  /** Whether the log can be read without a replay. A killed run's may lack its end. */
  public static boolean isRecorded(RunFolder folder, Scenario scenario, int patch) {
    return Arrays.binarySearch(scenario.output().events(), patch) >= 0
        && folder.info().status() != RunInfo.Status.RUNNING
        && folder.has(RunFolder.EVENTS);
  }

  public static PatchHistory open(
      RunFolder folder, Trials trials, EventQuery query, boolean replay, RunMonitor monitor) {
    Scenario scenario = trials.scenario();
    require(folder, trials, query);
    RunInfo info = folder.info();
    if (info.status() != RunInfo.Status.COMPLETE) {
      monitor.notice(
          "This run is not complete (" + info.status().key() + "), so the history may end early.");
    }
    if (!replay && isRecorded(folder, scenario, query.patch())) {
      return new PatchHistory(folder.file(RunFolder.EVENTS), info.eventLogBytes(), trials, query);
    }
    FirstReleaseDefects.requireReplayable(folder, trials);
    Path log = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      log = Files.createTempFile("patchwork-replay", ".log");
      log.toFile().deleteOnExit();
      double verified = new EventReplay(folder, scenario, query, monitor).into(log);
      EventQuery checked =
          new EventQuery(
              query.trial(),
              query.replicate(),
              query.patch(),
              query.from(),
              Math.min(query.to(), verified));
      PatchHistory history = new PatchHistory(log, Files.size(log), trials, checked);
      // Where an open file cannot be deleted, it goes when Java exits.
      log.toFile().delete();
      return history;
    } catch (IOException e) {
      throw DurableFiles.failure("write", log, e);
    }
  }

  private static void require(RunFolder folder, Trials trials, EventQuery query) {
    Scenario scenario = trials.scenario();
    Method method = scenario.run().method();
    PartMerge.requireWhole(folder, scenario);
    if (scenario.run().plan().rare().isPresent()) {
      throw new InputException(
          "a repeat of run.rare is many trajectories, so it has no one history; run the scenario without run.rare");
    }
    if (!method.hasEvents()) {
      throw new InputException(
          "a run under " + method.key() + " has no events; its counts change continuously");
    }
    if (query.patch() < 0 || query.patch() >= scenario.space().patches()) {
      throw new InputException(
          "there is no patch "
              + query.patch()
              + "; they go from 0 to "
              + (scenario.space().patches() - 1));
    }
    if (query.trial() < 0 || query.trial() >= trials.count()) {
      throw new InputException("there is no such sweep point");
    }
    if (query.replicate() < 0 || query.replicate() >= scenario.run().replicates()) {
      throw new InputException(
          "there is no replicate "
              + query.replicate()
              + "; they go from 0 to "
              + (scenario.run().replicates() - 1));
    }
    if (scenario.run().stopsEarly()) {
      try (TotalsReader totals = new TotalsReader(folder, trials)) {
        if (!totals.seek(query.trial(), query.replicate())) {
          throw new InputException(
              "there is no replicate "
                  + query.replicate()
                  + "; the run reached its precision before it");
        }
      }
    }
  }

  /** The next event, or null after the last. */
  public @Nullable LoggedEvent next() {
    return reader.next();
  }

  public Stream<LoggedEvent> events() {
    return Stream.iterate(next(), Objects::nonNull, previous -> next());
  }

  @Override
  public void close() {
    reader.close();
  }
}
