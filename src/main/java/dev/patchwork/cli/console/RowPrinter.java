package dev.patchwork.cli.console;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.patchwork.expression.NumberText;
import dev.patchwork.results.CsvCells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Streams cells as an aligned table, CSV or JSON Lines. A row ends with its last cell. */
public final class RowPrinter {
  private final List<String> keys;
  private final int[] widths;
  private final Format format;
  private final Terminal terminal;
  private final List<String> row = new ArrayList<>();
  private final Map<String, String> escaped = new HashMap<>();

  public enum Format {
    TABLE,
    CSV,
    JSONL
  }

  RowPrinter(List<String> header, int[] widths, Format format, Terminal terminal) {
    this.widths = widths;
    this.format = format;
    this.terminal = terminal;
    keys = header.stream().map(name -> format == Format.JSONL ? json(name) + ":" : "").toList();
    if (format != Format.JSONL) {
      header.forEach(this::text);
    }
  }

  void text(String text) {
    add(
        format == Format.TABLE
            ? text
            : escaped.computeIfAbsent(
                text, format == Format.CSV ? CsvCells::text : RowPrinter::json));
  }

  void number(double value) {
    add(
        format == Format.TABLE && value != Math.rint(value)
            ? NumberText.rounded(value, 11)
            : NumberText.exact(value));
  }

  void blank() {
    add(format == Format.JSONL ? "null" : "");
  }

  private void add(String cell) {
    row.add(format == Format.JSONL ? keys.get(row.size()) + cell : cell);
    if (row.size() == keys.size()) {
      switch (format) {
        case TABLE -> terminal.print(Formatting.aligned(row, widths));
        case CSV -> terminal.write(String.join(",", row) + "\n");
        case JSONL -> terminal.write("{" + String.join(",", row) + "}\n");
      }
      row.clear();
    }
  }

  private static String json(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
