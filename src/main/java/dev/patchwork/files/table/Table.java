package dev.patchwork.files.table;

import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.files.NameSuggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A table as people save it: with a title, padding and blank rows. */
public final class Table {
  final char separator;
  final boolean headed;
  final TableNumbers numbers;
  private final Location at;
  private final List<String> header;
  private final Iterable<Line> body;
  private final MissingValues missing;

  /** Without a header of its own, its columns are called 1, 2, … */
  Table(
      Location at,
      char separator,
      List<String> header,
      boolean headed,
      Iterable<Line> body,
      MissingValues missing) {
    this.at = at;
    this.separator = separator;
    this.header = header;
    this.headed = headed;
    this.body = body;
    this.missing = missing;
    numbers = new TableNumbers(separator);
  }

  /** Of its header. */
  public Location at() {
    return at;
  }

  public MissingValues missing() {
    return missing;
  }

  /** A column's name as the file has it. */
  public String heading(int column) {
    return header.get(column);
  }

  public List<String> header() {
    return header;
  }

  /**
   * Each column's position, under the known name that it has or that differs only in case. Any
   * other name but a remark's is refused with the advice, because it may be a misspelling.
   */
  public Map<String, Integer> columns(Set<String> known, IntPredicate passedOver, String advice) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    List<String> problems = new ArrayList<>();
    for (int i : IntStream.range(0, header.size()).filter(passedOver.negate()).toArray()) {
      String name = header.get(i);
      List<String> matches =
          known.contains(name)
              ? List.of(name)
              : known.stream().filter(name::equalsIgnoreCase).toList();
      if (matches.size() > 1) {
        problems.add(
            "column '" + name + "' could be any of " + matches + "; match the case of one");
      } else if (matches.isEmpty() && !Cells.isRemark(name)) {
        problems.add(
            Cells.isCoordinate(name)
                ? "unknown column '"
                    + name
                    + "'; coordinates are read in pairs, for points and graphs, so remove it, or define a parameter of that name"
                : NameSuggestions.unknown("column", name, known) + advice);
      } else if (!matches.isEmpty() && columns.put(matches.get(0), i) != null) {
        problems.add("column '" + matches.get(0) + "' appears twice");
      }
    }
    problems.forEach(at()::reject);
    if (!problems.isEmpty()) {
      at().problems().throwIfAny();
    }
    return columns;
  }

  /** The columns with a heading. Case decides only between those that differ in nothing else. */
  public int[] called(String name) {
    return IntStream.range(0, header.size())
        .filter(
            i ->
                header.contains(name)
                    ? header.get(i).equals(name)
                    : header.get(i).equalsIgnoreCase(name))
        .toArray();
  }

  /** The position of a column such as {@code name}, unless it is one of the known columns. */
  public @Nullable Integer remark(String name, Map<String, Integer> known) {
    return IntStream.range(0, header.size())
        .filter(i -> header.get(i).equalsIgnoreCase(name) && !known.containsValue(i))
        .boxed()
        .findFirst()
        .orElse(null);
  }

  /** Visits the rows below the header, without blank ones, comments and repeats of the header. */
  public void forEach(Consumer<TableRow> visit) {
    rows().forEach(visit);
    numbers.finish();
  }

  /** Likewise, for a look at the texts. */
  public Stream<TableRow> rows() {
    return lines().filter(row -> !(headed && row.repeatsHeader()) && row.fits());
  }

  /**
   * For a table whose header is optional, such as a matrix. Call {@link #finish} once its numbers
   * are read.
   */
  public List<TableRow> grid() {
    List<TableRow> rows = new ArrayList<>(lines().toList());
    // The words of a title are no cells.
    while (separator == ' '
        && rows.size() > 1
        && rows.get(0).cells().size() + 1 < rows.get(rows.size() - 1).cells().size()
        && rows.get(0).cells().size() > 1) {
      rows.remove(0);
    }
    return rows;
  }

  /** Refuses the file if any number was wrong or stays ambiguous. */
  public void finish() {
    numbers.finish();
    at().problems().throwIfAny();
  }

  private Stream<TableRow> lines() {
    long[] last = {headed ? at().line() : 0};
    return StreamSupport.stream(body.spliterator(), false)
        .filter(Line::counts)
        .map(
            line -> {
              TableRow row = new TableRow(this, line, line.number() > last[0] + 1);
              last[0] = line.number();
              return row;
            });
  }
}
