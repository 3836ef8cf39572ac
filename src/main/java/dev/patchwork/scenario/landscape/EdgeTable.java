package dev.patchwork.scenario.landscape;

import dev.patchwork.model.Links;
import dev.patchwork.scenario.input.CellGrid;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputProblems;
import dev.patchwork.scenario.input.NameSuggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An edge list in any of its forms as a table, with the columns from, to and any of numbers.
 *
 * @param plainNumbers whether it is in a form whose nodes may be floats that stand for whole
 *     numbers
 */
record EdgeTable(CsvTable csv, Map<String, Integer> columns, boolean plainNumbers) {
  private static final List<List<String>> ENDS =
      List.of(List.of("from", "to"), List.of("source", "target"));
  private static final Pattern WITH_DICTIONARY =
      Pattern.compile("([^{]+?)([,;\\t ])([^{]+?)\\2 *\\{(.*)\\}");
  private static final Pattern ENTRY =
      Pattern.compile("['\"]([^'\"]+)['\"]:\\s*(?:np\\.\\w+\\()?('[^']*'|[^,)]+)");

  /** {@code wanted} tells the further columns that a formula names. */
  static EdgeTable open(InputFile file, ColumnMap map, Predicate<String> wanted) {
    InputProblems problems = map.block().origin().problems();
    Optional<CsvTable> python = withDictionaries(file, problems);
    if (python.isPresent()) {
      return ofAttributes(python.get(), map, wanted);
    }
    if (map.present()) {
      return mapped(map.open(file), map, wanted);
    }
    for (List<String> ends : ENDS) {
      Optional<CsvTable> headed = CsvTable.find(file, problems, cells -> cells.containsAll(ends));
      if (headed.isPresent()) {
        return headed(headed.get(), ends, map, wanted);
      }
    }
    CsvTable bare = CsvTable.bare(file, problems);
    int width = bare.header().size();
    if (width < 2 || width > 3 || !startsWithData(bare)) {
      throw CsvTable.noHeader(
          file,
          problems,
          "the columns from and to",
          "; name its columns in "
              + map.key()
              + ", as in { from = origin, to = destination }, or without a header { from = 1, to = 2 }");
    }
    return new EdgeTable(
        bare,
        width == 2 ? Map.of("from", 0, "to", 1) : Map.of("from", 0, "to", 1, Links.WEIGHT, 2),
        true);
  }

  /** From a format that names the ends itself, and may have any attributes. */
  static EdgeTable ofAttributes(CsvTable csv, ColumnMap map, Predicate<String> wanted) {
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
      } else if (!CsvTable.isRemark(name)) {
        unread.add(name);
      }
    }
    if (columns.size() == 2 && !unread.isEmpty()) {
      csv.warn(
          "every link has the weight 1, and "
              + String.join(", ", unread)
              + " is not read; for weights, set "
              + map.key()
              + ".weight");
    }
    return new EdgeTable(csv, columns, false);
  }

  private static EdgeTable mapped(CsvTable csv, ColumnMap map, Predicate<String> wanted) {
    Map<String, Integer> columns = map.positions(csv);
    Integer distance = csv.remark(Links.DISTANCE, columns);
    if (distance != null && wanted.test(Links.DISTANCE)) {
      columns.putIfAbsent(Links.DISTANCE, distance);
    }
    for (int end = 0; end < 2; end++) {
      for (List<String> ends : ENDS) {
        Integer own = csv.remark(ends.get(end), columns);
        if (own != null) {
          columns.putIfAbsent(ENDS.get(0).get(end), own);
        }
      }
    }
    if (!columns.containsKey("from") || !columns.containsKey("to")) {
      throw map.block().fatal("needs from and to, the columns of a link's two ends");
    }
    if (csv.remark(Links.WEIGHT, columns) != null && columns.size() == 2) {
      csv.warn("the column weight is not read, as " + map.key() + " does not list it");
    }
    if (map.byNumber()
        && ENDS.stream()
            .anyMatch(
                ends ->
                    firstRow(csv).stream()
                        .map(cell -> cell.toLowerCase(Locale.ROOT))
                        .toList()
                        .containsAll(ends))) {
      throw map.block()
          .fatal(
              "has numbers, which are for a file without a header; this one has one, so give its headings");
    }
    return new EdgeTable(csv, columns, true);
  }

  private static EdgeTable headed(
      CsvTable csv, List<String> ends, ColumnMap map, Predicate<String> wanted) {
    Set<String> known = new LinkedHashSet<>(ends);
    known.addAll(List.of(Links.WEIGHT, Links.DISTANCE));
    csv.header().stream()
        .filter(
            heading -> wanted.test(heading) && known.stream().noneMatch(heading::equalsIgnoreCase))
        .forEach(known::add);
    // Without weights, an unknown column may well be they.
    boolean weighted =
        csv.header().stream()
            .anyMatch(heading -> heading.equalsIgnoreCase(Links.WEIGHT) || wanted.test(heading));
    Map<String, Integer> columns =
        csv.columns(
            known,
            i ->
                weighted
                    && known.stream()
                        .noneMatch(name -> NameSuggestions.isNear(csv.heading(i), name)),
            " (or list the columns to read in " + map.key() + ")");
    columns.put("from", columns.remove(ends.get(0)));
    columns.put("to", columns.remove(ends.get(1)));
    if (!wanted.test(Links.DISTANCE)
        && columns.remove(Links.DISTANCE) != null
        && columns.size() == 2) {
      csv.warn(
          "the distances are not read, so every link has the weight 1; give space.weight a formula in distance");
    }
    return new EdgeTable(csv, columns, false);
  }

  private static List<String> firstRow(CsvTable csv) {
    List<String> first = new ArrayList<>();
    csv.forEach(
        row -> {
          for (int i = first.size(); i < csv.header().size(); i++) {
            first.add(row.text(i));
          }
        });
    return first;
  }

  /**
   * A header of other words must not pass for two nodes: a first row has a number, or a name that
   * recurs.
   */
  private static boolean startsWithData(CsvTable csv) {
    List<String> first = firstRow(csv);
    if (first.isEmpty() || first.get(1).isEmpty()) {
      return false;
    }
    // pandas heads unnamed columns 0, 1, 2.
    boolean[] words = {false};
    if (first.equals(List.of("0", "1", "2").subList(0, first.size()))) {
      csv.forEach(row -> words[0] |= !CellGrid.isNumber(row.text(0)));
    }
    if (words[0]) {
      return false;
    }
    if (first.size() > 2 && !first.get(2).isEmpty()) {
      return CellGrid.isNumber(first.get(2));
    }
    int[] met = {0};
    csv.forEach(
        row ->
            met[0] +=
                first.contains(row.text(0))
                        || (!row.text(1).isEmpty() && first.contains(row.text(1)))
                    ? 1
                    : 0);
    return met[0] > 1 || CellGrid.isNumber(first.get(0)) || CellGrid.isNumber(first.get(1));
  }

  /** As NetworkX writes by default: a b {'weight': 2}. */
  private static Optional<CsvTable> withDictionaries(InputFile file, InputProblems problems) {
    String text = file.text().stripTrailing();
    if (!text.endsWith("}")) {
      return Optional.empty();
    }
    AttributeRows rows = new AttributeRows(List.of("from", "to"));
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).strip();
      Matcher edge = WITH_DICTIONARY.matcher(line);
      if (edge.matches() && !edge.group(3).strip().contains(edge.group(2))) {
        Map<String, String> cells = new LinkedHashMap<>();
        ENTRY
            .matcher(edge.group(4))
            .results()
            .forEach(entry -> cells.put(entry.group(1), entry.group(2).strip()));
        rows.add(i + 1, List.of(edge.group(1).strip(), edge.group(3).strip()), cells);
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        if (rows.isEmpty() && !line.endsWith("}")) {
          return Optional.empty();
        }
        throw problems.fatal(
            file.label()
                + ":"
                + (i + 1)
                + ": expected two names without spaces and their data, as in a b {'weight': 2}");
      }
    }
    return Optional.of(rows.table(file.label(), problems));
  }
}
