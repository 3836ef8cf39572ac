package dev.patchwork.scenario.input;

import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * A block such as {@code space.columns}: Patchwork's names, each with a file's heading or column
 * number.
 */
public record ColumnMap(ConfigNode block) {
  public boolean present() {
    return !block.entries().isEmpty();
  }

  public Set<String> names() {
    return block.entries().keySet();
  }

  public String key() {
    return block.path();
  }

  public boolean byNumber() {
    return block.entries().values().stream()
        .allMatch(node -> node.text("").matches("[1-9]\\d{0,2}"));
  }

  public Table open(TableFile file) {
    if (byNumber()) {
      return file.bare();
    }
    List<String> headings =
        block.entries().values().stream()
            .map(node -> node.text("").strip().toLowerCase(Locale.ROOT))
            .filter(heading -> !heading.isEmpty())
            .toList();
    return file.find(cells -> !cells.isEmpty() && cells.containsAll(headings))
        .or(
            () ->
                file.find(cells -> cells.size() > 1 && headings.stream().anyMatch(cells::contains)))
        .orElseThrow(() -> file.noHeader("the columns that " + key() + " names", ""));
  }

  /** Each name's column. */
  public Map<String, Integer> positions(Table csv) {
    Map<String, Integer> positions = new LinkedHashMap<>();
    List<String> header = csv.header();
    block
        .entries()
        .forEach(
            (name, node) -> {
              String wanted = node.text("").strip();
              int[] found = csv.called(wanted);
              if (found.length == 1) {
                positions.put(name, found[0]);
              } else if (found.length > 1) {
                node.reject("the file has more than one column '" + wanted + "'");
              } else {
                node.reject(
                    byNumber()
                        ? "the file has only " + header.size() + " columns"
                        : NameSuggestions.unknown("column", wanted, header));
              }
            });
    block.origin().problems().throwIfAny();
    return positions;
  }
}
