package dev.patchwork.cli.console;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Family;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.results.outline.TrialGrid;
import dev.patchwork.run.stored.InvasionResult;
import dev.patchwork.run.stored.ShownColumns;
import dev.patchwork.run.stored.StoredRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a finished run prints, read back from its folder. */
public final class ClosingSummary {
  private static final int MOST_ROWS = 48;
  private static final int MOST_COLUMNS = 12;
  private static final int MOST_OBSERVABLES = 6;

  private final RunFolder folder;
  private final RunInfo info;
  private final Outline outline;
  private final TrialGrid trials;
  private final Terminal terminal;

  public ClosingSummary(StoredRun run, Terminal terminal) {
    this.terminal = terminal;
    folder = run.folder();
    info = run.info();
    outline = run.outline();
    trials = outline.trials();
  }

  public void print() {
    terminal.print("");
    if (trials.invades()) {
      probabilities(RunFolder.INVASION, List.of(), "theory");
      verdicts();
    } else if (outline.endings().any()) {
      probabilities(RunFolder.OUTCOMES, List.of("outcome"), "mean_time");
      times();
    } else {
      totals();
    }
    terminal.print("");
    if (!info.warnings().isEmpty()) {
      info.warnings().forEach(warning -> terminal.print("warning: " + warning));
      terminal.print("");
    }
    String work = info.events() == 0 ? "Done" : Formatting.count(info.events(), "event");
    terminal.print(
        work
            + " in "
            + Formatting.duration(info.seconds())
            + (info.events() == 0
                ? ""
                : " (" + Formatting.rate(info.events() / info.seconds()) + ")")
            + ".");
  }

  private void probabilities(String file, List<String> labels, String last) {
    List<String> header = trials.keyColumns();
    header.addAll(labels);
    int count = header.size();
    header.addAll(List.of("count", "runs", "probability", "95% interval", last.replace('_', ' ')));
    List<List<String>> rows = new ArrayList<>(List.of(header));
    try (TableReader table = new TableReader(folder.file(file))) {
      while (rows.size() <= MOST_ROWS + 1 && table.next()) {
        List<String> row =
            new ArrayList<>(IntStream.range(0, count + 2).mapToObj(table::text).toList());
        for (int c = 0; c < trials.swept().size(); c++) {
          row.set(c, NumberText.rounded(table.number(c), 6));
        }
        row.add(figure(table.number(count + 2)));
        row.add(interval(table.number(count + 3), table.number(count + 4)));
        row.add(figure(table.number(count + 5)));
        rows.add(row);
      }
    }
    show(rows, file);
  }

  /** The medians, and the means' intervals. */
  private void times() {
    if (!info.files().contains(RunFolder.TIMES) || trials.replicates() == 1) {
      return;
    }
    List<String> header = trials.keyColumns();
    int keys = header.size();
    header.addAll(List.of("time to", "median", "mean", "95% interval"));
    List<List<String>> rows = new ArrayList<>(List.of(header));
    try (TableReader table = new TableReader(folder.file(RunFolder.TIMES))) {
      while (rows.size() <= MOST_ROWS + 1 && table.next()) {
        List<String> row =
            new ArrayList<>(
                IntStream.range(0, keys)
                    .mapToObj(c -> NumberText.rounded(table.number(c), 6))
                    .toList());
        boolean open =
            table.number(keys + 6) > 0
                && Double.isFinite(outline.timing().until())
                && table.number(keys + 2) >= 0;
        row.addAll(
            List.of(
                table.text(keys),
                figure(table.number(keys + 5)),
                (open ? "over " : "") + figure(table.number(keys + 2)),
                interval(table.number(keys + 3), table.number(keys + 4))));
        rows.add(row);
      }
    }
    terminal.print("");
    show(rows, RunFolder.TIMES);
  }

  private static String interval(double low, double high) {
    return Double.isNaN(low) || (low == 0 && Double.isNaN(high))
        ? ""
        : figure(low) + (Double.isNaN(high) ? " or more" : " to " + figure(high));
  }

  private void verdicts() {
    Map<Integer, List<InvasionResult>> points =
        InvasionResult.read(folder, trials).stream()
            .collect(
                Collectors.groupingBy(InvasionResult::point, TreeMap::new, Collectors.toList()));
    Map<String, Integer> tally = new TreeMap<>();
    points
        .values()
        .forEach(
            rows ->
                InvasionResult.verdicts(rows)
                    .forEach(verdict -> tally.merge(verdict, 1, Integer::sum)));
    terminal.print("");
    if (trials.count() > MOST_ROWS) {
      tally.forEach(
          (verdict, n) ->
              terminal.print("At " + n + " of " + points.size() + " points: " + verdict));
    } else {
      points.forEach(
          (point, rows) ->
              InvasionResult.verdicts(rows)
                  .forEach(
                      verdict ->
                          terminal.print(
                              (points.size() > 1 ? "At " + trials.describePoint(point) + ": " : "")
                                  + verdict)));
    }
    long undecided = InvasionResult.undecided(folder);
    if (undecided > 0) {
      terminal.print(
          "Undecided, and counted as runs without a takeover: "
              + Formatting.count(undecided, "replicate")
              + " (see "
              + RunFolder.OUTCOMES
              + ").");
    }
  }

  /** Each trial's first and last totals, as means where there are replicates. */
  private void totals() {
    boolean means = trials.replicates() > 1;
    String file = means ? RunFolder.SUMMARY : RunFolder.TOTALS;
    String prefix = means ? "mean " : outline.places().patches() > 1 ? "total " : "";
    List<String> header = trials.keyColumns();
    int keys = header.size();
    header.add("time");
    List<List<String>> rows = new ArrayList<>(List.of(header));
    List<double[]> values = new ArrayList<>();
    try (TableReader table = new TableReader(folder.file(file))) {
      int timeColumn = table.column("time");
      int[] places =
          outline.columns().ofTotals().stream()
              .mapToInt(name -> table.column(means ? name + "_mean" : name))
              .toArray();
      while (rows.size() <= MOST_ROWS + 1 && table.next()) {
        double time = table.number(timeColumn);
        if (time == outline.timing().until() || (time == 0 && keys == 0)) {
          List<String> row =
              new ArrayList<>(
                  IntStream.range(0, keys)
                      .mapToObj(c -> NumberText.rounded(table.number(c), 6))
                      .toList());
          row.add(Formatting.time(time, outline.timing().unit()));
          rows.add(row);
          values.add(IntStream.of(places).mapToDouble(table::number).toArray());
        }
      }
    }
    ShownColumns shown =
        ShownColumns.largest(
            outline,
            MOST_COLUMNS,
            c -> values.stream().mapToDouble(row -> Math.abs(row[c])).max().orElse(0));
    shown.names().forEach(name -> header.add(prefix + name));
    int first = outline.columns().ofPatches().size();
    List<String> observables =
        outline.columns().observables().stream().limit(MOST_OBSERVABLES).toList();
    observables.forEach(observable -> header.add((means ? prefix : "") + observable));
    for (int r = 0; r < values.size(); r++) {
      double[] row = values.get(r);
      for (int c = 0; c < shown.names().size(); c++) {
        rows.get(r + 1).add(amount(shown.value(c, column -> row[column])));
      }
      for (int c = first; c < first + observables.size(); c++) {
        rows.get(r + 1).add(Double.isNaN(row[c]) ? "" : amount(row[c]));
      }
    }
    show(rows, file);
    shown.remark().ifPresent(remark -> terminal.print(remark + " " + file + " has them all."));
    if (keys == 0 && values.size() > 1) {
      outline
          .columns()
          .families()
          .forEach(family -> terminal.print(summary(family, values.get(values.size() - 1), means)));
    }
  }

  private String summary(Family family, double[] totals, boolean means) {
    IntToDoubleFunction counts = species -> totals[species];
    int[] present =
        IntStream.range(family.first(), family.first() + family.size())
            .filter(s -> totals[s] > 0)
            .toArray();
    String start = family.name() + " at the end" + (means ? ", over all replicates: " : ": ");
    if (present.length == 0) {
      return start + "none of its " + family.size() + " species is left.";
    }
    int commonest =
        IntStream.of(present).reduce((a, b) -> totals[b] > totals[a] ? b : a).orElseThrow();
    double mean = family.mean(counts);
    return start
        + present.length
        + " of "
        + family.size()
        + " present, "
        + (Double.isNaN(mean) ? "" : "mean " + family.index() + " " + figure(mean) + ", ")
        + "most common "
        + outline.columns().species().get(commonest)
        + " ("
        + NumberText.rounded(100 * totals[commonest] / family.sum(counts), 3)
        + "%).";
  }

  private static String amount(double value) {
    return value == Math.rint(value) ? NumberText.exact(value) : NumberText.rounded(value, 6);
  }

  private void show(List<List<String>> rows, String file) {
    Formatting.table(rows.subList(0, Math.min(rows.size(), MOST_ROWS + 1)))
        .forEach(terminal::print);
    if (rows.size() > MOST_ROWS + 1) {
      terminal.print("The other rows are in " + file + ".");
    }
  }

  private static String figure(double value) {
    return Double.isNaN(value) ? "" : NumberText.rounded(value, 4);
  }
}
