package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.EventTables;
import dev.patchwork.cli.console.ProgressDisplay;
import dev.patchwork.cli.console.RowPrinter;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.PatchAndTrialLookup;
import dev.patchwork.cli.options.TimeArgument;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.InputException;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.EventLogReader;
import dev.patchwork.results.EventQuery;
import dev.patchwork.results.LoggedEvent;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.run.stored.PatchHistory;
import dev.patchwork.run.stored.StoredRun;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Print a patch's events. One that was not recorded is replayed.",
    footer = {
      "  patchwork events runs/grid --patch 3,4 --from '10 days' --to '11 days'",
      "  patchwork events runs/grid --patch 0 --kind arrival --name X --format csv",
      "  patchwork events runs/sweep --patch 0 --point cost=0.02 --replicate 5 --summary"
    })
public final class EventsCommand implements CliCommand {
  @Parameters(paramLabel = "DIR", description = "A run folder.")
  private Path path = Path.of("");

  @Option(
      names = "--patch",
      required = true,
      paramLabel = "P",
      description = "An index, row,column (and layer), or a graph node's name.")
  private String patch = "";

  @Option(names = "--replicate", paramLabel = "N", description = "From 0 (default: 0).")
  private long replicate;

  @Option(
      names = "--point",
      split = ",",
      paramLabel = "NAME=VALUE",
      description =
          "A swept parameter's value, or an invasion's mutant or resident; or the sweep point's number, from 0.")
  private List<String> point = new ArrayList<>();

  @Option(names = "--from", paramLabel = "T", description = "The earliest time, included.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "T", description = "The latest time, included.")
  private @Nullable String to;

  @Option(
      names = "--kind",
      split = ",",
      paramLabel = "K",
      description = "reaction, departure, arrival, intervention or effect.")
  private List<String> kinds = new ArrayList<>();

  @Option(
      names = "--name",
      paramLabel = "N",
      description = "A reaction, moving species or intervention.")
  private List<String> names = new ArrayList<>();

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default), csv or jsonl.")
  private RowPrinter.Format format = RowPrinter.Format.TABLE;

  @Option(names = "--summary", description = "Count the events by name and neighbour.")
  private boolean summary;

  @Option(names = "--replay", description = "Recompute the events even if they were recorded.")
  private boolean replay;

  @Override
  public int perform(Terminal terminal) {
    StoredRun run = StoredRun.open(path).unedited();
    Outline outline = run.outline();
    EventQuery query =
        new EventQuery(
            PatchAndTrialLookup.trial(outline.trials(), point, terminal),
            replicate,
            PatchAndTrialLookup.patch(outline.places(), patch, terminal),
            from == null ? 0 : TimeArgument.parse("--from", from, outline),
            to == null ? Double.POSITIVE_INFINITY : TimeArgument.parse("--to", to, outline));
    if (query.from() > query.to()) {
      throw new InputException("--from is later than --to");
    }
    PatchHistory history = new PatchHistory(run, query, replay);
    List<EventType> types =
        history.types().stream().filter(t -> t.kind() != EventType.Kind.COUNT).toList();
    requireKnown(
        "kind", kinds, List.of("reaction", "departure", "arrival", "intervention", "effect"));
    requireKnown("name", names, types.stream().map(EventType::name).distinct().toList());
    run.faults().forEach(terminal::warn);
    try (EventLogReader log =
        history.open(new ProgressDisplay(terminal, outline.timing().unit(), 1))) {
      terminal.flush();
      Stream<LoggedEvent> events =
          Stream.iterate(log.next(), Objects::nonNull, previous -> log.next())
              .filter(event -> wanted(event.type()));
      EventTables tables = new EventTables(outline, types, format, terminal);
      if (summary) {
        tables.summarise(events);
      } else {
        tables.list(events, query.patch());
      }
    }
    return 0;
  }

  private boolean wanted(EventType type) {
    return (kinds.isEmpty() || kinds.contains(type.kind().key()))
        && (names.isEmpty() || names.contains(type.name()));
  }

  private static void requireKnown(String option, List<String> given, List<String> known) {
    for (String value : given) {
      if (!known.contains(value)) {
        throw new InputException(
            "--" + option + ": " + NameSuggestions.unknown(option, value, known));
      }
    }
  }
}
