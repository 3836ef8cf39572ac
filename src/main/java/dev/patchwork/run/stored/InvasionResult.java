package dev.patchwork.run.stored;

import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.TrialGrid;
import dev.patchwork.run.statistics.ConfidenceInterval;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A row of invasion.csv. {@code theory} is NaN where none applies. */
public record InvasionResult(
    int point,
    String mutant,
    String resident,
    double probability,
    ConfidenceInterval interval,
    double theory) {

  /** The finished rows, in order of trial. */
  public static List<InvasionResult> read(RunFolder folder, TrialGrid trials) {
    List<InvasionResult> rows = new ArrayList<>();
    try (TableReader table = new TableReader(folder.file(RunFolder.INVASION))) {
      while (table.next()) {
        ToDoubleFunction<String> cell = name -> table.number(table.column(name));
        rows.add(
            new InvasionResult(
                trials.point(rows.size()),
                table.text(table.column("mutant")),
                table.text(table.column("resident")),
                cell.applyAsDouble("probability"),
                new ConfidenceInterval(cell.applyAsDouble("low"), cell.applyAsDouble("high")),
                cell.applyAsDouble("theory")));
      }
    }
    return rows;
  }

  /** One sentence for each two types that have invaded each other in these rows of one point. */
  public static List<String> verdicts(List<InvasionResult> rows) {
    List<String> verdicts = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      for (InvasionResult back : rows.subList(i + 1, rows.size())) {
        if (back.mutant.equals(rows.get(i).resident) && back.resident.equals(rows.get(i).mutant)) {
          verdicts.add(rows.get(i).against(back));
        }
      }
    }
    return verdicts;
  }

  /** A type is fitter when its interval lies wholly above the other's. */
  private String against(InvasionResult back) {
    return verdict(
        mutant,
        resident,
        interval.low() > back.interval.high(),
        back.interval.low() > interval.high());
  }

  public static String verdict(String one, String other, boolean wins, boolean loses) {
    return wins == loses
        ? "The runs cannot tell yet whether " + one + " or " + other + " is fitter."
        : (wins ? one : other) + " is fitter than " + (wins ? other : one) + ".";
  }

  /** The replicates of all trials in which the mutant was neither lost nor fixed. */
  public static long undecided(RunFolder folder) {
    long undecided = 0;
    try (TableReader table = new TableReader(folder.file(RunFolder.OUTCOMES))) {
      while (table.next()) {
        if (table.text(table.column("outcome")).equals(Scenario.UNDECIDED)) {
          undecided += (long) table.number(table.column("count"));
        }
      }
    }
    return undecided;
  }
}
