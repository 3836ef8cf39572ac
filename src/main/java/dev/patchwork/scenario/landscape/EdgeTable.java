package dev.patchwork.scenario.landscape;

import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.graph.GraphFile;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.model.space.Links;
import dev.patchwork.scenario.input.ColumnMap;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * An edge list in any of its forms as a table, with the columns from, to and any of numbers.
 *
 * @param plainNumbers whether it is in a form whose nodes may be floats that stand for whole
 *     numbers
 */
record EdgeTable(Table csv, Map<String, Integer> columns, boolean plainNumbers) {
  private static final List<List<String>> ENDS =
      List.of(List.of("from", "to"), List.of("source", "target"));

  /** The headings that say when, or for whom, a link holds. */
  private static final Pattern CONDITIONAL =
      Pattern.compile(
          "(?i)t|time(stamp)?|date(_?time)?|year|month|week|day|start|end|onset|terminus|species");

  /** {@code wanted} tells the further columns that a formula names. */
  static EdgeTable open(TableFile file, ColumnMap map, Predicate<String> wanted) {
    if (map.present()) {
      return mapped(map.open(file), map, wanted);
    }
    for (List<String> ends : ENDS) {
      Optional<Table> headed = file.find(cells -> cells.containsAll(ends));
      if (headed.isPresent()) {
        return headed(headed.get(), ends, map, wanted);
      }
    }
    Table bare = file.bare();
    int width = bare.header().size();
    if (width < 2 || width > 3 || !BareEdges.startsWithData(bare)) {
      throw file.noHeader(
          "the columns from and to",
          "; name its columns in "
              + map.key()
              + ", as in { from = origin, to = destination }, or without a header { from = 1, to = 2 }");
    }
    BareEdges.otherReading(bare)
        .ifPresent(
            other ->
                bare.at()
                    .doubt(
                        "has no header, and "
                            + other
                            + "; set "
                            + map.key()
                            + " to that, or to { from = 1, to = 2, weight = 3 }"));
    return new EdgeTable(
        bare,
        width == 2 ? Map.of("from", 0, "to", 1) : Map.of("from", 0, "to", 1, Links.WEIGHT, 2),
        true);
  }

  /** From a format that names the ends itself, and may have any attributes. */
  static EdgeTable ofAttributes(Table csv, ColumnMap map, Predicate<String> wanted) {
    Map<String, Integer> columns = new LinkedHashMap<>(Map.of("from", 0, "to", 1));
    if (map.present()) {
      columns.putAll(map.positions(csv));
      return new EdgeTable(csv, columns, false);
    }
    List<String> unread = new ArrayList<>();
    for (int i = 2; i < csv.header().size(); i++) {
      String name = csv.heading(i).equalsIgnoreCase(Links.WEIGHT) ? Links.WEIGHT : csv.heading(i);
      if (name.equals(Links.WEIGHT) || wanted.test(name)) {
        columns.putIfAbsent(name, i);
      } else if (!Cells.isRemark(name) && !name.equals(GraphFile.DIRECTION)) {
        unread.add(name);
      }
    }
    if (columns.size() == 2 && !unread.isEmpty()) {
      csv.at()
          .warn(
              "every link has the weight 1, and "
                  + String.join(", ", unread)
                  + " is not read; for weights, set "
                  + map.key()
                  + ".weight");
    }
    return unconditional(csv, columns, map);
  }

  private static EdgeTable mapped(Table csv, ColumnMap map, Predicate<String> wanted) {
    Map<String, Integer> columns = map.positions(csv);
    for (String name : List.of("from", "to", "source", "target", Links.DISTANCE)) {
      Integer own = csv.remark(name, columns);
      if (own != null && (!name.equals(Links.DISTANCE) || wanted.test(name))) {
        columns.putIfAbsent(name.replace("source", "from").replace("target", "to"), own);
      }
    }
    if (!columns.containsKey("from") || !columns.containsKey("to")) {
      throw map.block().fatal("needs from and to, the columns of a link's two ends");
    }
    if (csv.remark(Links.WEIGHT, columns) != null && columns.size() == 2) {
      csv.at().warn("the column weight is not read, as " + map.key() + " does not list it");
    }
    if (map.byNumber()
        && csv.rows()
            .limit(1)
            .map(row -> row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList())
            .anyMatch(first -> ENDS.stream().anyMatch(first::containsAll))) {
      throw map.block()
          .fatal(
              "has numbers, which are for a file without a header; this one has one, so give its headings");
    }
    return new EdgeTable(csv, columns, true);
  }

  private static EdgeTable headed(
      Table csv, List<String> ends, ColumnMap map, Predicate<String> wanted) {
    Set<String> known = new LinkedHashSet<>(ends);
    known.addAll(List.of(Links.WEIGHT, Links.DISTANCE));
    csv.header().stream()
        .filter(
            heading -> wanted.test(heading) && known.stream().noneMatch(heading::equalsIgnoreCase))
        .forEach(known::add);
    // Without weights, an unknown column may well be they, unless it is one of Gephi's.
    boolean weighted =
        csv.header().stream()
            .anyMatch(heading -> heading.equalsIgnoreCase(Links.WEIGHT) || wanted.test(heading));
    Map<String, Integer> columns =
        csv.columns(
            known,
            i ->
                (weighted || csv.heading(i).matches("(?i)type|id|timeset"))
                    && known.stream()
                        .noneMatch(name -> NameSuggestions.isNear(csv.heading(i), name)),
            " (or list the columns to read in " + map.key() + ")");
    columns.put("from", columns.remove(ends.get(0)));
    columns.put("to", columns.remove(ends.get(1)));
    if (!wanted.test(Links.DISTANCE)
        && columns.remove(Links.DISTANCE) != null
        && columns.size() == 2) {
      csv.at()
          .warn(
              "the distances are not read, so every link has the weight 1; give space.weight a formula in distance");
    }
    return unconditional(csv, columns, map);
  }

  private static EdgeTable unconditional(Table csv, Map<String, Integer> columns, ColumnMap map) {
    IntStream.range(0, csv.header().size())
        .filter(
            i ->
                !columns.containsValue(i)
                    && (CONDITIONAL.matcher(csv.heading(i)).matches()
                        || csv.heading(i).equalsIgnoreCase("timeset"))
                    && csv.rows().anyMatch(row -> !row.text(i).isEmpty()))
        .findFirst()
        .ifPresent(
            i ->
                csv.at()
                    .doubt(
                        "has the column '"
                            + csv.heading(i)
                            + "', but a link holds at all times and for all species; give moves at set times as transfers, or list the columns to read in "
                            + map.key()));
    return new EdgeTable(csv, columns, false);
  }
}
