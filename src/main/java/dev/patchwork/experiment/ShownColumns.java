package dev.patchwork.experiment;

import dev.patchwork.model.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * As many of a scenario's columns as a reader can tell apart. Of too many it keeps the largest, in
 * the scenario's order, and ends with one column for the sum of the other species.
 */
public final class ShownColumns {
  private final Scenario scenario;
  private final int[] kept;
  private final int[] others;
  private final List<String> keptNames;

  private ShownColumns(Scenario scenario, int[] kept) {
    this.scenario = scenario;
    this.kept = kept;
    keptNames = IntStream.of(kept).mapToObj(scenario.columns()::get).toList();
    others =
        IntStream.range(0, scenario.species().size())
            .filter(s -> Arrays.binarySearch(kept, s) < 0)
            .toArray();
  }

  /** The {@code most} columns of the greatest size, which is asked for only if there are more. */
  public static ShownColumns largest(Scenario scenario, int most, IntToDoubleFunction size) {
    int all = scenario.columns().size();
    IntStream columns = IntStream.range(0, all);
    if (all > most) {
      double[] sizes =
          columns.mapToDouble(size).map(value -> Double.isNaN(value) ? 0 : value).toArray();
      columns =
          IntStream.range(0, all)
              .boxed()
              .sorted(Comparator.comparingDouble(c -> -sizes[c]))
              .limit(most - 1L)
              .mapToInt(c -> c)
              .sorted();
    }
    return new ShownColumns(scenario, columns.toArray());
  }

  public List<String> names() {
    List<String> names = new ArrayList<>(keptNames);
    if (others.length > 0) {
      names.add(others.length + " other species");
    }
    return names;
  }

  /** The scenario's columns that a shown one sums. */
  public int[] sources(int shown) {
    return shown < kept.length ? new int[] {kept[shown]} : others.clone();
  }

  /** A shown column's value, from those of the scenario's columns. */
  public double value(int shown, IntToDoubleFunction row) {
    if (shown < kept.length) {
      return row.applyAsDouble(kept[shown]);
    }
    double sum = 0;
    for (int other : others) {
      sum += row.applyAsDouble(other);
    }
    return sum;
  }

  /** Whether a shown column is the sum of the species that are left out. */
  public boolean isRest(int shown) {
    return shown == kept.length;
  }

  /** Marks the cut, if there is one. */
  public Optional<String> remark() {
    int all = scenario.columns().size();
    return kept.length == all
        ? Optional.empty()
        : Optional.of(
            "Only the largest "
                + kept.length
                + " of the "
                + all
                + " species and derived quantities are shown one by one.");
  }
}
