package dev.patchwork.report;

import dev.patchwork.observation.EventType;
import dev.patchwork.results.EventLogReader;
import dev.patchwork.results.EventQuery;
import dev.patchwork.results.LoggedEvent;
import dev.patchwork.run.stored.PatchHistory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The beginning of the first replicate's event log, for the first patches that have one. */
final class RecordedEvents {
  private static final int MOST_PATCHES = 256;
  private static final int MOST_EVENTS = 500;
  private static final int MOST_NUMBERS = 100_000;

  private RecordedEvents() {}

  /** An event's row is its time, type, neighbour and amount, and then the counts after it. */
  static Optional<JsonObject> read(ReportedRun run) {
    int[] recorded = run.outline().recording().patches();
    EventLogReader.Extent extent = PatchHistory.log(run.stored(), recorded[0]).orElse(null);
    if (extent == null) {
      return Optional.empty();
    }
    int[] columns =
        IntStream.range(0, run.columns().size())
            .filter(column -> run.shown().sources(column)[0] < run.values().species().size())
            .toArray();
    int species = columns.length;
    int patches = Math.min(MOST_PATCHES, recorded.length);
    int most = Math.min(MOST_EVENTS, MOST_NUMBERS / patches / (4 + species));
    if (patches < recorded.length) {
      run.notes().remark("Events are listed for the first " + patches + " recorded patches.");
    }
    List<EventType> types = run.stored().eventTypes(0, 0);
    List<List<String>> used = new ArrayList<>();
    List<JsonObject> logs = new ArrayList<>();
    for (int patch : Arrays.copyOf(recorded, patches)) {
      try (EventLogReader log =
          new EventLogReader(
              extent,
              types,
              run.values().species().size(),
              new EventQuery(0, 0, patch, 0, Double.POSITIVE_INFINITY))) {
        PackedNumbers rows = new PackedNumbers();
        LoggedEvent event = log.next();
        for (int count = 0; event != null && count < most; count++, event = log.next()) {
          List<String> type = List.of(event.type().kind().key(), event.type().name());
          if (!used.contains(type)) {
            used.add(type);
          }
          rows.exact(event.time()).add(used.indexOf(type));
          rows.add(event.neighbour()).add(event.amount());
          double[] counts = event.counts();
          IntStream.of(columns)
              .forEach(column -> rows.add(run.shown().value(column, s -> counts[s])));
        }
        logs.add(new JsonObject().put("patch", patch).put("more", event != null).put("rows", rows));
      }
    }
    return Optional.of(
        new JsonObject()
            .put("species", IntStream.of(columns).mapToObj(run.columns()::get).toList())
            .put("types", used)
            .put("logs", logs));
  }
}
