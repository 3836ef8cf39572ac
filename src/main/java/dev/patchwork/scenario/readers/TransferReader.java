package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableRow;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.PopulationModel;
import dev.patchwork.model.interventions.Transfers;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.series.Calendars;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code transfers}. */
public final class TransferReader {
  private final TransferFile file;
  private final ReaderContext context;
  private final Space space;
  private final PopulationModel population;
  private final Map<String, Integer> patches = new HashMap<>();
  private final Map<String, Integer> columns;

  /** For each row: its moment, source, target, species and line. */
  private final List<IntStream.Builder> cells =
      Stream.generate(IntStream::builder).limit(5).toList();

  private final DoubleStream.Builder amounts = DoubleStream.builder();
  private final BitSet shares = new BitSet();
  private int rows;

  public TransferReader(
      TransferFile file, ReaderContext context, Space space, PopulationModel population) {
    this.file = file;
    this.context = context;
    this.space = space;
    this.population = population;
    columns = file.columns;
  }

  public Transfers read(Calendars calendars, double until) {
    ConfigNode node = file.node;
    if (population.species().size() > 1) {
      file.require(List.of("species"));
    }
    if (population instanceof Lottery lottery && lottery.mutation().isPresent()) {
      throw node.fatal(
          "cannot carry the traits that lottery.mutation gives individuals; use movement");
    }
    for (int patch = 0; patch < space.names().size(); patch++) {
      patches.put(space.name(patch), patch);
    }
    IntStream.range(0, space.names().size())
        .forEach(
            patch ->
                Decimals.whole(space.name(patch))
                    .ifPresent(number -> patches.putIfAbsent(Long.toString(number), patch)));
    Table csv = file.csv;
    csv.rows().forEach(this::take);
    double[] at =
        file.when.times(csv, calendars, () -> TimedFiles.start(file.block.get("start"), context));
    for (int i = 0; i < at.length && context.times().inGenerations(); i++) {
      if (at[i] % 1 != 0) {
        throw file.when
            .at(i)
            .fatal(
                "in a lottery, times are whole generations, and this is "
                    + NumberText.rounded(at[i], 9));
      }
    }
    List<int[]> read = cells.stream().map(column -> column.build().toArray()).toList();
    int[] moment = read.get(0);
    double[] given = amounts.build().toArray();
    int[] order = byTime(moment, at);
    if (order.length < rows) {
      csv.at().warn((rows - order.length) + " rows lie before the run's start, and are left out");
    }
    if (order.length == 0 || at[moment[order[0]]] > until) {
      csv.at().warn("has no row up to run.until, so nobody is transferred");
    }
    BitSet sorted = new BitSet();
    IntStream.range(0, order.length).forEach(row -> sorted.set(row, shares.get(order[row])));
    IntFunction<int[]> column =
        index -> IntStream.of(order).map(row -> read.get(index)[row]).toArray();
    return new Transfers(
        IntStream.of(order).mapToDouble(row -> at[moment[row]]).toArray(),
        column.apply(1),
        column.apply(2),
        column.apply(3),
        IntStream.of(order).mapToDouble(row -> given[row]).toArray(),
        sorted,
        InputProblems.printable(csv.at().label()),
        column.apply(4));
  }

  /** The rows from time 0 on, by a counting sort that keeps the file's order at equal times. */
  private static int[] byTime(int[] moment, double[] at) {
    double[] sorted = DoubleStream.of(at).sorted().toArray();
    int[] rank = DoubleStream.of(at).mapToInt(time -> Arrays.binarySearch(sorted, time)).toArray();
    int[] next = new int[at.length + 1];
    IntStream.of(moment).filter(one -> at[one] >= 0).forEach(one -> next[rank[one] + 1]++);
    Arrays.parallelPrefix(next, Integer::sum);
    int[] order = new int[next[at.length]];
    IntStream.range(0, moment.length)
        .filter(row -> at[moment[row]] >= 0)
        .forEach(row -> order[next[rank[moment[row]]]++] = row);
    return order;
  }

  private void take(TableRow row) {
    String name = row.text(columns.get("species"));
    int species =
        !columns.containsKey("species")
            ? 0
            : context.scope().species().get(name) instanceof Expression.Slot slot
                ? slot.index()
                : -1;
    if (species < 0) {
      row.at().reject(NameSuggestions.unknown("species", name, population.species()));
    }
    int[] values = {
      file.when.moment(row), patch(row, "from"), patch(row, "to"), species, (int) row.at().line()
    };
    IntStream.range(0, values.length).forEach(i -> cells.get(i).add(values[i]));
    amounts.add(amount(row));
    rows++;
  }

  private double amount(TableRow row) {
    double count = row.value(columns.get("count"));
    double share = row.value(columns.get("share"));
    boolean isShare = Double.isNaN(count) || (count == 0 && share > 0);
    if (Double.isNaN(count) == Double.isNaN(share) && count != 0 && share != 0) {
      row.at().reject("needs either a count or a share");
    } else if (isShare && !(share >= 0 && share <= 1)) {
      row.at().reject("share: must be between 0 and 1, not " + NumberText.exact(share));
    } else if (!isShare && !(context.counts().holds(count) && count >= 0)) {
      row.at().reject("count: " + context.counts().complaint(count));
    }
    shares.set(rows, isShare);
    return isShare ? share : context.method().wholeCounts() ? Math.rint(count) : count;
  }

  /** By its name if the patches have names, and otherwise by its number. */
  private int patch(TableRow row, String column) {
    String text = row.text(columns.get(column));
    Integer named = patches.get(text);
    if (named != null) {
      return named;
    }
    long number = Decimals.whole(text).orElse(-1);
    int patch =
        space.names().isEmpty()
            ? (int) Math.min(number, space.patches())
            : patches.getOrDefault(Long.toString(number), -1);
    if (patch < 0 || patch == space.patches()) {
      throw row.at()
          .fatal(
              column
                  + ": "
                  + (space.names().isEmpty()
                      ? "must be a patch's number from 0 to "
                          + (space.patches() - 1)
                          + ", not '"
                          + text
                          + "'"
                      : NameSuggestions.unknown("patch", text, space.names())));
    }
    patches.put(text, patch);
    return patch;
  }
}
