package dev.patchwork.scenario.landscape;

import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.Table;
import dev.patchwork.scenario.input.ColumnMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What the columns of a table of patches mean.
 *
 * @param byName the columns that find a row's patch, and those of species and parameters
 * @param map those of x and y, or of longitude and latitude; none without coordinates
 */
record TableColumns(Map<String, Integer> byName, List<Integer> map, boolean geographic) {
  static final List<String> PLACES = List.of("patch", "row", "column", "layer");
  static final List<String> COORDINATES = List.of("x", "y", "longitude", "latitude");
  private static final List<String> SPELLINGS =
      List.of("x|easting", "y|northing", "(decimal)?longitude|long?|lng", "(decimal)?latitude|lat");

  /** The kinds of space, which differ in what they make of coordinates. */
  enum Use {
    GRID,
    GRAPH,
    POINTS
  }

  static boolean hasCoordinates(List<String> cells) {
    return IntStream.of(0, 2)
        .anyMatch(
            pair ->
                IntStream.of(pair, pair + 1)
                    .allMatch(
                        axis ->
                            cells.stream().anyMatch(cell -> cell.matches(SPELLINGS.get(axis)))));
  }

  /** With {@code lenient}, only what is mapped and the coordinates are read. */
  static TableColumns of(
      Table csv, ColumnMap given, TableTargets targets, Use use, boolean lenient) {
    Map<String, Integer> columns = given.positions(csv);
    Predicate<String> taken =
        heading ->
            use == Use.GRAPH
                && !given.present()
                && !lenient
                && targets.byName().keySet().stream().anyMatch(heading::equalsIgnoreCase);
    List<Integer> both = new ArrayList<>();
    for (int axis = 0; axis < COORDINATES.size(); axis++) {
      String name = COORDINATES.get(axis);
      boolean mappedOther =
          columns.containsKey(COORDINATES.get(axis ^ 2))
              || columns.containsKey(COORDINATES.get(axis ^ 3));
      both.add(
          use == Use.GRID
              ? Integer.valueOf(-1)
              : columns.getOrDefault(
                  name, mappedOther ? -1 : coordinate(csv, axis, columns, taken)));
    }
    boolean plane = both.get(0) >= 0 && both.get(1) >= 0;
    boolean geographic = both.get(2) >= 0 && both.get(3) >= 0;
    if (plane && geographic) {
      throw csv.at()
          .fatal(
              "has two pairs of coordinates; choose one in "
                  + given.key()
                  + ", as in { x = "
                  + csv.heading(both.get(0))
                  + ", y = "
                  + csv.heading(both.get(1))
                  + " }");
    }
    List<Integer> map = plane ? both.subList(0, 2) : geographic ? both.subList(2, 4) : List.of();
    if (map.isEmpty()
        && (use == Use.POINTS || COORDINATES.stream().anyMatch(columns::containsKey))) {
      throw given
          .block()
          .fatal(
              use == Use.GRID
                  ? "has coordinates, which only points and graphs take"
                  : "needs x and y, or longitude and latitude; the table has the columns "
                      + String.join(", ", csv.header()));
    }
    if (plane
        && csv.heading(map.get(0))
            .toLowerCase(Locale.ROOT)
            .matches(SPELLINGS.get(2) + "|" + SPELLINGS.get(3))) {
      csv.at()
          .warn(
              "x and y are taken as a plane, so distances are in degrees; for km, call them longitude and latitude in "
                  + given.key());
    }
    if (given.present() || lenient) {
      addUnmapped(csv, given, targets, columns, map);
    } else {
      columns = byHeadings(csv, given, targets, use, map);
    }
    for (int i = 0; i < map.size(); i++) {
      String name = COORDINATES.get(i + (geographic ? 2 : 0));
      columns.remove(name);
      // A parameter of the user's hides the built-in name, and keeps its value unless so named.
      if (targets.byName().containsKey(name)
          && !targets.isSpecies(name)
          && (given.names().contains(name) || csv.heading(map.get(i)).equals(name))) {
        columns.put(name, map.get(i));
      }
    }
    return new TableColumns(columns, List.copyOf(map), geographic);
  }

  private static int coordinate(
      Table csv, int axis, Map<String, Integer> mapped, Predicate<String> taken) {
    List<String> header = csv.header();
    return IntStream.range(0, header.size())
        .filter(
            i ->
                !mapped.containsValue(i)
                    && header.get(i).toLowerCase(Locale.ROOT).matches(SPELLINGS.get(axis))
                    && !taken.test(header.get(i)))
        .boxed()
        .min(Comparator.comparing(i -> !header.get(i).equals(COORDINATES.get(axis))))
        .orElse(-1);
  }

  private static void addUnmapped(
      Table csv,
      ColumnMap given,
      TableTargets targets,
      Map<String, Integer> columns,
      List<Integer> map) {
    Integer patch = csv.remark("patch", columns);
    if (patch != null && !columns.containsKey("row")) {
      columns.putIfAbsent("patch", patch);
    }
    for (String place : columns.containsKey("patch") ? List.<String>of() : PLACES) {
      Integer own = csv.remark(place, columns);
      if (own != null) {
        columns.putIfAbsent(place, own);
      }
    }
    for (int i = 0; i < csv.header().size(); i++) {
      String heading = csv.heading(i);
      if (targets.byName().containsKey(heading)
          && !columns.containsKey(heading)
          && !columns.containsValue(i)
          && !map.contains(i)
          && !Cells.isCoordinate(heading)) {
        csv.at()
            .warn(
                "the column " + heading + " is not read, as " + given.key() + " does not list it");
      }
    }
  }

  private static Map<String, Integer> byHeadings(
      Table csv, ColumnMap given, TableTargets targets, Use use, List<Integer> map) {
    Set<String> known = new LinkedHashSet<>(PLACES);
    known.addAll(targets.byName().keySet());
    List<String> passedOver = new ArrayList<>();
    Map<String, Integer> columns =
        csv.columns(
            known,
            i -> {
              String heading = csv.heading(i);
              boolean extra =
                  use == Use.POINTS
                      && !map.contains(i)
                      && !Cells.isRemark(heading)
                      && !targets.mentioned().test(heading)
                      && known.stream().noneMatch(name -> NameSuggestions.isNear(heading, name));
              return map.contains(i) || (extra && passedOver.add(heading));
            },
            " (or list the columns to read in "
                + given.key()
                + ", which makes parameters of them)");
    if (!passedOver.isEmpty()) {
      csv.at()
          .warn(
              "these columns are not read: "
                  + String.join(", ", passedOver)
                  + "; "
                  + given.key()
                  + " says which are");
    }
    columns.forEach(
        (name, column) -> {
          String heading = csv.heading(column);
          if (!heading.equals(name) && Cells.isCoordinate(heading)) {
            csv.at()
                .doubt(
                    "the column '%1$s' would fill the %3$s %2$s, since case is ignored; if it is a coordinate, remove it or say so in %4$s, and otherwise call it %2$s"
                        .formatted(
                            heading,
                            name,
                            targets.isSpecies(name) ? "species" : "parameter",
                            given.key()));
          }
        });
    return columns;
  }
}
