package dev.patchwork;

import dev.patchwork.model.InputException;
import dev.patchwork.results.EventLogReader;
import dev.patchwork.results.EventQuery;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.TableReader;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.stored.PatchHistory;
import dev.patchwork.run.stored.StoredRun;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run folder. Its streams read from disk as they go, so close them after use. */
public final class Results {
  private final StoredRun run;
  private final RunFolder folder;
  private final RunInfo info;

  private Results(StoredRun run) {
    this.run = run;
    folder = run.folder();
    info = run.info();
  }

  public static Results open(Path folder) {
    return PatchworkException.translating(() -> new Results(StoredRun.open(folder)));
  }

  public Path folder() {
    return folder.path();
  }

  /** False if the run was going on, interrupted or failed when it was opened. */
  public boolean isComplete() {
    return info.status() == RunInfo.Status.COMPLETE;
  }

  public long seed() {
    return info.seed();
  }

  /** All that the run has warned of, and any known fault of its release, one sentence each. */
  public List<String> warnings() {
    return PatchworkException.translating(
        () -> Stream.concat(info.warnings().stream(), run.faults().stream()).toList());
  }

  /**
   * The rows of a table: "totals", "summary", "patches", "outcomes", "invasion", "replicates",
   * "times", "repeats", "traits" or "environment".
   */
  public Stream<Row> table(String name) {
    TableReader table =
        PatchworkException.translating(
            () -> {
              if (!name.matches("[a-z-]+") || !folder.has(name + ".csv")) {
                throw new InputException(folder.path() + " has no table '" + name + "'");
              }
              return new TableReader(folder.file(name + ".csv"));
            });
    int width = table.header().size();
    return lazily(
            () ->
                table.next()
                    ? new Row(
                        table.header(), IntStream.range(0, width).mapToObj(table::text).toList())
                    : null)
        .onClose(table::close);
  }

  /** A patch's events in the first replicate. A patch that was not recorded is replayed. */
  public Stream<PatchEvent> events(int patch) {
    return events(patch, 0, 0, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * A patch's events between two times, both included.
   *
   * @param trial counts the sweep points, and within each an invasion's pairs, from 0 in the order
   *     of the tables
   */
  public Stream<PatchEvent> events(int patch, int trial, long replicate, double from, double to) {

    EventQuery query = new EventQuery(trial, replicate, patch, from, to);
    EventLogReader history =
        PatchworkException.translating(
            () ->
                new PatchHistory(StoredRun.of(folder).unedited(), query, false)
                    .open(RunMonitor.SILENT));
    List<String> species = run.outline().columns().species();
    return lazily(history::next)
        .map(event -> new PatchEvent(event, species))
        .onClose(history::close);
  }

  private static <T> Stream<T> lazily(Supplier<@Nullable T> next) {
    return Stream.generate(() -> Optional.ofNullable(PatchworkException.translating(next)))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow);
  }
}
