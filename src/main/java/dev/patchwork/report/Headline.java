package dev.patchwork.report;

import dev.patchwork.expression.NumberText;
import dev.patchwork.report.Probabilities.Estimate;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.run.statistics.RunningMoments;
import dev.patchwork.run.stored.InvasionResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** The result in a sentence or two. */
final class Headline {
  private static final int MOST_NAMED = 3;

  private Headline() {}

  static String of(
      ReportedRun run, Optional<Probabilities> chances, Optional<TotalsSummary> totals) {
    boolean swept = run.grid().sweep().points() > 1;
    if (chances.isPresent()) {
      if (run.grid().invades()) {
        return invasion(run, chances.get(), swept);
      }
      return swept ? outcomeRange(run, chances.get()) : outcome(run, chances.get());
    }
    if (totals.isPresent() && swept && totals.get().ends().size() > 1) {
      return endRange(run, totals.get().ends());
    }
    if (totals.isPresent() && !totals.get().courses().isEmpty()) {
      return change(run, totals.get().courses().get(0));
    }
    return "There is no result to show.";
  }

  private static String invasion(ReportedRun run, Probabilities chances, boolean swept) {
    List<List<String>> pairs = Probabilities.pairs(run);
    List<String> sentences = new ArrayList<>();
    for (int i = 0; i < pairs.size(); i++) {
      String one = pairs.get(i).get(0);
      String other = pairs.get(i).get(1);
      int back = pairs.indexOf(List.of(other, one));
      if (back > i) {
        int wins = wins(chances, i, back);
        int losses = wins(chances, back, i);
        sentences.add(
            swept
                ? tally(one, other, wins, losses, chances)
                : InvasionResult.verdict(one, other, wins > 0, losses > 0));
      }
    }
    if (!swept && pairs.size() == 2) {
      sentences.add(invades(chances, 0) + ", and " + invades(chances, 1) + ".");
    }
    return String.join(" ", sentences);
  }

  /** At how many points one row's interval lies wholly above another's. */
  private static int wins(Probabilities chances, int row, int other) {
    int wins = 0;
    for (int point = 0; point < chances.points(); point++) {
      wins += chances.at(point, row).low() > chances.at(point, other).high() ? 1 : 0;
    }
    return wins;
  }

  private static String tally(
      String one, String other, int wins, int losses, Probabilities chances) {
    int open = chances.points() - wins - losses;
    return (one + " is fitter than " + other + " at " + wins + " of " + chances.points())
        + (" sweep points, and less fit at " + losses)
        + (open == 0 ? "." : "; at " + open + " the runs cannot tell.");
  }

  private static String invades(Probabilities chances, int row) {
    return chances.names().get(row) + " in " + share(chances.at(0, row));
  }

  private static String share(Estimate estimate) {
    if (Double.isNaN(estimate.count())) {
      return "a share of "
          + NumberText.rounded(estimate.probability(), 3)
          + " of all runs"
          + (Double.isNaN(estimate.high())
              ? ""
              : " (95% interval "
                  + NumberText.rounded(estimate.low(), 3)
                  + " to "
                  + NumberText.rounded(estimate.high(), 3)
                  + ")");
    }
    return (NumberText.exact(estimate.count()) + " of " + NumberText.exact(estimate.runs()))
        + (" replicates (95% interval " + percent(estimate.low()))
        + (" to " + percent(estimate.high()) + ")");
  }

  private static String outcome(ReportedRun run, Probabilities chances) {
    int best = 0;
    for (int row = 1; row < chances.names().size(); row++) {
      best = chances.at(0, row).count() > chances.at(0, best).count() ? row : best;
    }
    Outline.Endings endings = run.outline().endings();
    best = endings.bySplitting() ? endings.rare() : best;
    Estimate estimate = chances.at(0, best);
    String name = "“" + chances.names().get(best) + "”";
    return estimate.runs() == 1
        ? DisplayTimeUnit.of(run).after(estimate.extra()) + " the run ended as " + name + "."
        : "The outcome was " + name + " in " + share(estimate) + ".";
  }

  /** Speaks of the outcome that the sweep changes most. */
  private static String outcomeRange(ReportedRun run, Probabilities chances) {
    Range widest = null;
    int best = 0;
    for (int name = 0; name < chances.names().size() - 1; name++) {
      int row = name;
      Range range = Range.of(chances.points(), point -> chances.at(point, row).probability());
      boolean wanted =
          !run.outline().endings().bySplitting() || run.outline().endings().rare() == row;
      if (wanted && (widest == null || range.high - range.low > widest.high - widest.low + 1e-12)) {
        widest = range;
        best = name;
      }
    }
    return "The share of replicates that end as “"
        + chances.names().get(best)
        + "” "
        + Objects.requireNonNull(widest).words(run, Headline::percent);
  }

  private static String endRange(ReportedRun run, List<RunningMoments> ends) {
    StringJoiner sentences = new StringJoiner(" ");
    String start = ends.get(0).runs() > 1 ? "The mean final total of " : "The final total of ";
    for (int column :
        named(run, 2, c -> ends.stream().mapToDouble(end -> end.mean(c)).max().orElse(0))) {
      Range range = Range.of(ends.size(), point -> ends.get(point).mean(column));
      sentences.add(start + run.columns().get(column) + " " + range.words(run, Headline::amount));
    }
    return sentences.toString();
  }

  private static String change(ReportedRun run, TimeCourse course) {
    List<TimeCourse.Sample> samples = course.samples();
    RunningMoments start = samples.get(0).moments();
    TimeCourse.Sample last = samples.get(samples.size() - 1);
    RunningMoments end = last.moments();
    List<String> changes = new ArrayList<>();
    for (int column : named(run, MOST_NAMED, c -> Math.max(start.mean(c), end.mean(c)))) {
      changes.add(change(run.columns().get(column), start.mean(column), end.mean(column)));
    }
    String point = run.label(course.trial());
    String sentence =
        DisplayTimeUnit.of(run).after(last.time())
            + (point.isEmpty() ? "" : " for " + point)
            + (end.runs() > 1 ? ", in the mean of " + end.runs() + " replicates, " : ", ")
            + listed(changes);
    if (run.outline().sampler().traitsMutate()) {
      List<String> traits = new ArrayList<>();
      for (int trait = 0; trait < 3; trait++) {
        int column = run.columns().size() + trait;
        if (Double.isFinite(start.mean(column) + end.mean(column))) {
          traits.add(
              change("bcd".substring(trait, trait + 1), start.mean(column), end.mean(column)));
        }
      }
      return traits.isEmpty() ? sentence : sentence + " Of the mean traits, " + listed(traits);
    }
    return run.types().size() == 2 ? sentence + shift(run, start, end) : sentence;
  }

  /** Both of two competitors may grow, so their shares say who gains. */
  private static String shift(ReportedRun run, RunningMoments start, RunningMoments end) {
    int one = run.types().get(0);
    int other = run.types().get(1);
    double before = start.mean(one) / (start.mean(one) + start.mean(other));
    double after = end.mean(one) / (end.mean(one) + end.mean(other));
    if (Double.isNaN(before + after) || percent(before).equals(percent(after))) {
      return "";
    }
    boolean gains = after > before;
    return (" The share of " + run.columns().get(gains ? one : other) + " among the two has grown")
        + (" from " + percent(gains ? before : 1 - before))
        + (" to " + percent(gains ? after : 1 - after) + ".");
  }

  private static String change(String name, double from, double to) {
    if (amount(from).equals(amount(to))) {
      return name + " is at " + amount(to) + " as at the start";
    }
    return name
        + (to > from ? " has risen" : " has fallen")
        + " from "
        + amount(from)
        + " to "
        + amount(to);
  }

  private static String listed(List<String> parts) {
    int last = parts.size() - 1;
    return (last == 0 ? "" : String.join(", ", parts.subList(0, last)) + " and ")
        + parts.get(last)
        + ".";
  }

  /** The largest of two or more competitors, or else of all columns, in the scenario's order. */
  private static List<Integer> named(ReportedRun run, int most, IntToDoubleFunction size) {
    List<Integer> named = run.types();
    if (named.size() < 2) {
      named = new ArrayList<>();
      for (int column = 0; column < run.columns().size(); column++) {
        named.add(column);
      }
    }
    long present = named.stream().filter(column -> size.applyAsDouble(column) != 0).count();
    long shown = named.size() > most ? Math.max(1, Math.min(most, present)) : most;
    if (named.size() > most) {
      run.notes().remark("The sentence above names only the largest species.");
    }
    return named.stream()
        .filter(column -> !run.shown().isRest(column))
        .sorted(Comparator.comparingDouble(column -> -size.applyAsDouble(column)))
        .limit(shown)
        .sorted()
        .toList();
  }

  private static String amount(double value) {
    return Math.abs(value) >= 1000
        ? NumberText.exact(Math.rint(value))
        : NumberText.rounded(value, 4);
  }

  /** Only certainty is shown as 100%. */
  private static String percent(double probability) {
    if (probability > 0 && probability < 1e-5) {
      return NumberText.rounded(probability, 3);
    }
    int digits = 3;
    while (probability < 1 && digits < 9 && NumberText.rounded(probability, digits).equals("1")) {
      digits++;
    }
    return NumberText.rounded(100 * probability, digits) + "%";
  }

  /** The least and the greatest of a quantity over the sweep's points. */
  private record Range(int lowest, double low, int highest, double high) {
    static Range of(int points, IntToDoubleFunction value) {
      int lowest = 0;
      int highest = 0;
      for (int point = 1; point < points; point++) {
        double here = value.applyAsDouble(point);
        lowest = here < value.applyAsDouble(lowest) ? point : lowest;
        highest = here > value.applyAsDouble(highest) ? point : highest;
      }
      return new Range(lowest, value.applyAsDouble(lowest), highest, value.applyAsDouble(highest));
    }

    String words(ReportedRun run, Function<Double, String> text) {
      if (text.apply(low).equals(text.apply(high))) {
        return "is " + text.apply(low) + " at every sweep point shown.";
      }
      return ("ranges from " + text.apply(low) + " (" + run.grid().describePoint(lowest) + ")")
          + (" to " + text.apply(high) + " (" + run.grid().describePoint(highest) + ").");
    }
  }
}
