package dev.patchwork.run.stored;

import dev.patchwork.model.Family;
import dev.patchwork.results.outline.Outline;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * As many of a scenario's columns as a reader can tell apart. A large family is one column, its
 * sum. Of too many it keeps the largest, in the scenario's order, and ends with one column for the
 * sum of the other species.
 */
public final class ShownColumns {
  /** The members of a family up to this size are shown one by one. */
  private static final int SMALL_FAMILY = 8;

  private final List<Column> shown = new ArrayList<>();
  private final int kept;
  private final int all;

  /** The sum of some of the scenario's columns. */
  private record Column(String name, int[] sources) {}

  private ShownColumns(List<Column> columns, BitSet chosen, int species) {
    chosen.stream().forEach(column -> shown.add(columns.get(column)));
    kept = shown.size();
    all = columns.size();
    int[] others =
        IntStream.range(0, all)
            .filter(c -> !chosen.get(c))
            .flatMap(c -> IntStream.of(columns.get(c).sources()))
            .filter(s -> s < species)
            .toArray();
    if (others.length > 0) {
      shown.add(new Column(others.length + " other species", others));
    }
  }

  /** The {@code most} columns of the greatest size, which is asked for only if there are more. */
  public static ShownColumns largest(Outline outline, int most, IntToDoubleFunction size) {
    List<Column> columns = grouped(outline);
    BitSet chosen = new BitSet();
    if (columns.size() <= most) {
      chosen.set(0, columns.size());
    } else {
      double[] sizes =
          columns.stream()
              .mapToDouble(
                  column ->
                      IntStream.of(column.sources())
                          .mapToDouble(size)
                          .filter(value -> !Double.isNaN(value))
                          .sum())
              .toArray();
      IntStream.range(0, sizes.length)
          .boxed()
          .sorted(Comparator.comparingDouble(c -> -sizes[c]))
          .limit(most - 1L)
          .forEach(chosen::set);
    }
    return new ShownColumns(columns, chosen, outline.columns().species().size());
  }

  private static List<Column> grouped(Outline outline) {
    List<String> names = outline.columns().ofPatches();
    List<Integer> invaders =
        outline.trials().invades() ? outline.columns().competitors() : List.of();
    Map<Integer, Family> families = new HashMap<>();
    for (Family family : outline.columns().families()) {
      // The types of an invasion are its subject.
      if (family.size() > SMALL_FAMILY
          && invaders.stream()
              .noneMatch(type -> type >= family.first() && type < family.first() + family.size())) {
        families.put(family.first(), family);
      }
    }
    List<Column> columns = new ArrayList<>();
    for (int next = 0; next < names.size(); ) {
      Family family = families.get(next);
      int end = next + (family == null ? 1 : family.size());
      columns.add(
          new Column(
              family == null ? names.get(next) : family.name(),
              IntStream.range(next, end).toArray()));
      next = end;
    }
    return columns;
  }

  public List<String> names() {
    return shown.stream().map(Column::name).toList();
  }

  /** The scenario's columns that a shown one sums. */
  public int[] sources(int column) {
    return shown.get(column).sources().clone();
  }

  /** A shown column's value, from those of the scenario's columns. */
  public double value(int column, IntToDoubleFunction row) {
    double sum = 0;
    for (int source : shown.get(column).sources()) {
      sum += row.applyAsDouble(source);
    }
    return sum;
  }

  /** Whether a shown column is the sum of the species that are left out. */
  public boolean isRest(int column) {
    return column == kept;
  }

  /** Marks the cut, if there is one. */
  public Optional<String> remark() {
    return kept == all
        ? Optional.empty()
        : Optional.of(
            "Only the largest "
                + kept
                + " of the "
                + all
                + " species and derived quantities are shown one by one.");
  }
}
