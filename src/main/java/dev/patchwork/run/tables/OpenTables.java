package dev.patchwork.run.tables;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.EventLogWriter;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import dev.patchwork.study.Trials;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The growing files of a run, opened where a checkpoint left them. */
public final class OpenTables implements AutoCloseable {
  private static final List<String> PROBABILITY =
      List.of("count", "runs", "probability", "low", "high");

  final TableWriter totals;
  final Optional<TableWriter> patches;
  final Optional<TableWriter> further;
  final Optional<TableWriter> environment;
  final Optional<TableWriter> outcomes;
  final Optional<TableWriter> invasion;
  final Optional<TableWriter> replicates;
  final Optional<TableWriter> repeats;
  final Optional<EventLogWriter> log;

  private final RunFolder folder;
  private final Trials trials;
  private final Checkpoint from;
  private final List<String> names;
  private final Map<String, TableWriter> all = new LinkedHashMap<>();

  OpenTables(
      RunFolder folder, Trials trials, List<String> names, Dynamics dynamics, Checkpoint from) {
    this.folder = folder;
    this.trials = trials;
    this.from = from;
    this.names = names;
    Scenario scenario = trials.scenario();
    List<String> when = List.of("replicate", "time");
    totals = open(RunFolder.TOTALS, List.of(when, scenario.model().totalsColumns()));
    patches =
        openIfWritten(
            RunFolder.PATCHES,
            List.of(when, List.of("patch", "row", "column"), scenario.model().columns()));
    further =
        Dynamics.table(dynamics).map(table -> open(table.file(), List.of(when, table.columns())));
    environment =
        scenario
            .model()
            .forcing()
            .environment()
            .map(e -> open(RunFolder.ENVIRONMENT, List.of(when, e.network().species())));
    outcomes =
        openIfWritten(
            RunFolder.OUTCOMES, List.of(List.of("outcome"), PROBABILITY, List.of("mean_time")));
    invasion = openIfWritten(RunFolder.INVASION, List.of(PROBABILITY, List.of("theory")));
    List<String> values =
        Stream.concat(
                IntStream.of(draws(scenario)).mapToObj(p -> scenario.parameters().get(p).name()),
                scenario.model().totalsColumns().stream())
            .toList();
    replicates =
        openIfWritten(
            RunFolder.REPLICATES,
            List.of(
                givingWay(
                    List.of("replicate", "outcome", "time"),
                    Stream.concat(trials.grid().keyColumns().stream(), values.stream()).toList()),
                values));
    repeats =
        openIfWritten(RunFolder.REPEATS, List.of(List.of("replicate", "outcome", "probability")));
    int[] recorded = scenario.output().events();
    log =
        recorded.length == 0
            ? Optional.empty()
            : Optional.of(
                new EventLogWriter(
                    folder.file(RunFolder.EVENTS),
                    from.mark(RunFolder.EVENTS),
                    trials.eventTypes(from.trial(), from.replicate()),
                    scenario.species().size(),
                    recorded));
    log.ifPresent(writer -> writer.restore(from.pendingEvents()));
  }

  void flush() {
    all.values().forEach(TableWriter::flush);
  }

  Map<String, FileMark> commit() {
    Map<String, FileMark> marks = new HashMap<>();
    all.forEach((name, table) -> marks.put(name, table.commit()));
    log.ifPresent(writer -> marks.put(RunFolder.EVENTS, writer.commit()));
    return marks;
  }

  private Optional<TableWriter> openIfWritten(String file, List<List<String>> columns) {
    return names.contains(file) ? Optional.of(open(file, columns)) : Optional.empty();
  }

  private TableWriter open(String file, List<List<String>> columns) {
    List<String> header = trials.grid().keyColumns();
    columns.forEach(header::addAll);
    TableWriter table = new TableWriter(folder.file(file), header, from.mark(file));
    all.put(file, table);
    return table;
  }

  /** Closes every file, also when one fails. */
  @Override
  public void close() {
    List<Runnable> closers = new ArrayList<>();
    all.values().forEach(table -> closers.add(table::close));
    log.ifPresent(writer -> closers.add(writer::close));
    RunFailure first = null;
    for (Runnable closer : closers) {
      try {
        closer.run();
      } catch (RunFailure e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  /** The parameters that each replicate draws, unless the sweep fixes them. */
  static int[] draws(Scenario scenario) {
    return IntStream.range(0, scenario.parameters().size())
        .filter(
            p ->
                scenario.parameters().get(p).formula().draws()
                    && !scenario.sweptNames().contains(scenario.parameters().get(p).name()))
        .toArray();
  }

  /** Patchwork's own columns, with underscores added to those whose names the user has taken. */
  static List<String> givingWay(List<String> own, List<String> taken) {
    return own.stream()
        .map(
            name ->
                Stream.iterate(name, longer -> longer + "_")
                    .filter(free -> !taken.contains(free))
                    .findFirst()
                    .orElseThrow())
        .toList();
  }

  /** The result files that a run of these trials writes, beside its run.json and report. */
  public static List<String> names(Trials trials) {
    Scenario scenario = trials.scenario();
    if (scenario.run().plan().part().isPresent()) {
      return List.of(RunFolder.PART);
    }
    boolean rare = scenario.run().plan().rare().isPresent();
    boolean recorded = scenario.output().events().length > 0;
    return Stream.of(
            Map.entry(RunFolder.TOTALS, true),
            Map.entry(RunFolder.SUMMARY, scenario.run().replicates() > 1 && !rare),
            Map.entry(RunFolder.PATCHES, trials.writesPatches()),
            Map.entry(RunFolder.PATCH_NAMES, !scenario.space().names().isEmpty()),
            Map.entry(RunFolder.OUTCOMES, !scenario.outcomeNames().isEmpty()),
            Map.entry(RunFolder.INVASION, !scenario.invasion().isEmpty()),
            Map.entry(RunFolder.REPLICATES, !rare && scenario.run().replicates() > 1),
            Map.entry(RunFolder.TIMES, !rare && !scenario.outcomeNames().isEmpty()),
            Map.entry(RunFolder.REPEATS, rare),
            Map.entry(RunFolder.TRAITS, scenario.method().inGenerations()),
            Map.entry(RunFolder.ENVIRONMENT, scenario.model().forcing().environment().isPresent()),
            Map.entry(RunFolder.EVENTS, recorded),
            Map.entry(RunFolder.EVENT_CHANGES, recorded && trials.hasComputedCoefficients()))
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }
}
