package dev.patchwork.scenario.landscape;

import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputProblems;
import dev.patchwork.scenario.input.NameSuggestions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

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

  String key() {
    return block.path();
  }

  boolean byNumber() {
    return block.entries().values().stream()
        .allMatch(node -> node.text("").matches("[1-9]\\d{0,2}"));
  }

  public CsvTable open(InputFile file) {
    InputProblems problems = block.origin().problems();
    if (byNumber()) {
      return CsvTable.bare(file, problems);
    }
    List<String> headings =
        block.entries().values().stream()
            .map(node -> node.text("").strip().toLowerCase(Locale.ROOT))
            .filter(heading -> !heading.isEmpty())
            .toList();
    return CsvTable.find(file, problems, cells -> !cells.isEmpty() && cells.containsAll(headings))
        .or(
            () ->
                CsvTable.find(
                    file,
                    problems,
                    cells -> cells.size() > 1 && headings.stream().anyMatch(cells::contains)))
        .orElseThrow(
            () -> CsvTable.noHeader(file, problems, "the columns that " + key() + " names", ""));
  }

  /** Each name's column. Case decides only between headings that differ in nothing else. */
  public Map<String, Integer> positions(CsvTable csv) {
    Map<String, Integer> positions = new LinkedHashMap<>();
    List<String> header = csv.header();
    block
        .entries()
        .forEach(
            (name, node) -> {
              String wanted = node.text("").strip();
              int[] found =
                  IntStream.range(0, header.size())
                      .filter(
                          i ->
                              header.contains(wanted)
                                  ? header.get(i).equals(wanted)
                                  : header.get(i).equalsIgnoreCase(wanted))
                      .toArray();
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
