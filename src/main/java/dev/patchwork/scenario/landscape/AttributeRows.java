package dev.patchwork.scenario.landscape;

import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.InputProblems;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Nodes or edges that each have their own attributes, gathered into a table. */
final class AttributeRows {
  private final List<String> keys;
  private final List<String> attributes = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private final IntStream.Builder lines = IntStream.builder().add(1);

  /** {@code keys} are the first columns, which every row has. */
  AttributeRows(List<String> keys) {
    this.keys = keys;
  }

  void add(int line, List<String> own, Map<String, String> values) {
    values.keySet().stream()
        .filter(name -> !attributes.contains(name))
        .forEachOrdered(attributes::add);
    rows.add(
        Stream.concat(own.stream(), attributes.stream().map(name -> values.getOrDefault(name, "")))
            .toList());
    lines.add(line);
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  CsvTable table(String label, InputProblems problems) {
    List<String> header = Stream.concat(keys.stream(), attributes.stream()).toList();
    return CsvTable.of(
        label,
        problems,
        Stream.concat(Stream.of(header), rows.stream()).toList(),
        lines.build().toArray());
  }
}
