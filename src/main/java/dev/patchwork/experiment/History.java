package dev.patchwork.experiment;

import dev.patchwork.dynamics.EventType;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Method;
import dev.patchwork.model.Scenario;
import dev.patchwork.store.Disk;
import dev.patchwork.store.EventLogReader;
import dev.patchwork.store.EventQuery;
import dev.patchwork.store.LoggedEvent;
import dev.patchwork.store.RunFolder;
import dev.patchwork.store.RunInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A patch's events in a stored run: read from the log if it was recorded, and else replayed. */
public final class History implements AutoCloseable {
  private final EventLogReader reader;

  private History(Path log, long length, Trials trials, EventQuery query) {
    List<EventType> types = types(trials);
    reader = new EventLogReader(log, length, types, trials.scenario().species().size(), query);
  }

  /** What can happen in a patch. */
  public static List<EventType> types(Trials trials) {
    return trials.trial(0).dynamics().eventTypes();
  }

  /** Whether the log can be read without a replay. A killed run's may lack its end. */
  public static boolean isRecorded(RunFolder folder, Scenario scenario, int patch) {
    return Arrays.binarySearch(scenario.output().events(), patch) >= 0
        && folder.info().status() != RunInfo.Status.RUNNING
        && folder.has(RunFolder.EVENTS);
  }

  public static History open(
      RunFolder folder, Trials trials, EventQuery query, boolean replay, Monitor monitor) {
    Scenario scenario = trials.scenario();
    require(folder, trials, query);
    RunInfo info = folder.info();
    if (info.status() != RunInfo.Status.COMPLETE) {
      monitor.notice(
          "This run is not complete (" + info.status().key() + "), so the history may end early.");
    }
    if (!replay && isRecorded(folder, scenario, query.patch())) {
      return new History(folder.file(RunFolder.EVENTS), info.eventLogBytes(), trials, query);
    }
    Corrections.requireReplayable(folder, trials);
    Path log = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      log = Files.createTempFile("patchwork-replay", ".log");
      log.toFile().deleteOnExit();
      double verified = new Replay(folder, scenario, query, monitor).into(log);
      EventQuery checked =
          new EventQuery(
              query.trial(),
              query.replicate(),
              query.patch(),
              query.from(),
              Math.min(query.to(), verified));
      History history = new History(log, Files.size(log), trials, checked);
      // Where an open file cannot be deleted, it goes when Java exits.
      log.toFile().delete();
      return history;
    } catch (IOException e) {
      throw Disk.failure("write", log, e);
    }
  }

  private static void require(RunFolder folder, Trials trials, EventQuery query) {
    Scenario scenario = trials.scenario();
    Method method = scenario.run().method();
    if (method == Method.ODE || method == Method.SDE) {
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
    if (scenario.run().precision().isPresent()) {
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
