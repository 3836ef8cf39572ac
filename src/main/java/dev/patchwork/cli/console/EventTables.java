package dev.patchwork.cli.console;

import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.LoggedEvent;
import dev.patchwork.results.outline.Outline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The rows that {@code events} prints. */
public final class EventTables {
  private final Outline outline;
  private final List<EventType> types;
  private final RowPrinter.Format format;
  private final Terminal terminal;

  private record Flow(EventType type, int neighbour) {}

  public EventTables(
      Outline outline, List<EventType> types, RowPrinter.Format format, Terminal terminal) {
    this.outline = outline;
    this.types = types;
    this.format = format;
    this.terminal = terminal;
  }

  public void list(Stream<LoggedEvent> events, int patch) {
    boolean amounts = types.stream().anyMatch(EventType::bulk);
    List<String> header = new ArrayList<>(List.of("time", "patch", "kind", "name", "neighbour"));
    header.addAll(outline.columns().species());
    header.addAll(amounts ? List.of("amount") : List.of());
    RowPrinter printer = printer(header);
    events.forEach(
        event -> {
          printer.number(event.time());
          patch(printer, patch);
          describe(printer, event.type(), event.neighbour());
          for (double count : event.counts()) {
            printer.number(count);
          }
          if (amounts) {
            printer.number(event.amount());
          }
        });
  }

  public void summarise(Stream<LoggedEvent> events) {
    Map<Flow, Double> counts = new HashMap<>();
    events.forEach(
        event ->
            counts.merge(new Flow(event.type(), event.neighbour()), event.amount(), Double::sum));
    Comparator<Flow> order =
        Comparator.comparingInt(Flow::neighbour)
            .thenComparingInt(flow -> types.indexOf(flow.type()));
    RowPrinter printer = printer(List.of("kind", "name", "neighbour", "count"));
    for (Flow flow : counts.keySet().stream().sorted(order).toList()) {
      describe(printer, flow.type(), flow.neighbour());
      printer.number(counts.getOrDefault(flow, 0.0));
    }
  }

  private RowPrinter printer(List<String> header) {
    int longest = types.stream().mapToInt(type -> type.name().length()).max().orElse(0);
    Map<String, Integer> widths = Map.of("time", 14, "kind", 12, "name", longest);
    return new RowPrinter(
        header,
        header.stream().mapToInt(c -> Math.max(c.length(), widths.getOrDefault(c, 7))).toArray(),
        format,
        terminal);
  }

  private void describe(RowPrinter printer, EventType type, int neighbour) {
    printer.text(type.kind().key());
    printer.text(type.name());
    patch(printer, neighbour);
  }

  private void patch(RowPrinter printer, int patch) {
    if (patch == EventRecords.NOBODY) {
      printer.blank();
    } else if (format == RowPrinter.Format.TABLE) {
      printer.text(outline.places().name(patch));
    } else {
      printer.number(patch);
    }
  }
}
