package dev.patchwork.files.graph;

import dev.patchwork.files.table.Line;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Nodes or edges that each have their own attributes, gathered into a table. */
final class AttributeRows {
  private final List<String> keys;
  private final Set<String> attributes = new LinkedHashSet<>();
  private final List<Line> rows = new ArrayList<>();

  /** {@code keys} are the first columns, which every row has. */
  AttributeRows(String... keys) {
    this.keys = List.of(keys);
  }

  void add(long line, List<String> own, Map<String, String> values) {
    attributes.addAll(values.keySet());
    attributes.remove(GraphFile.DIRECTION);
    List<String> cells = new ArrayList<>(own.size() + attributes.size());
    cells.addAll(own);
    attributes.forEach(name -> cells.add(values.getOrDefault(name, "")));
    rows.add(Line.ofTexts(line, cells));
  }

  Table table(TableFile file) {
    return file.of(Stream.concat(keys.stream(), attributes.stream()).toList(), rows);
  }
}
