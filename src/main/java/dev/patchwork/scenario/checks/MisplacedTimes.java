package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.ComputedNumber;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.RunCalendar;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.formulas.UnitConversion;
import dev.patchwork.scenario.formulas.WrittenFormula;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.readers.InterventionReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Doubts a time that counts from the run's start, but was most likely read off a calendar or a
 * file: one such as 2010, in a run from 2000 for 30 years.
 */
public final class MisplacedTimes {
  /** An end in years that lies up to this far after the start's year is taken for a year. */
  private static final int YEARS_AHEAD = 500;

  private final Map<Double, ConfigNode> fileStarts = new LinkedHashMap<>();

  /** The formulas in parameters that the time is compared with. */
  private final List<WrittenFormula> compared = new ArrayList<>();

  /** Notes the start of a file whose times are numbers. */
  public void fileStartsAt(double start, ConfigNode key) {
    if (start > 0) {
      fileStarts.put(start, key);
    }
  }

  /** Notes a formula's comparisons with the time. */
  void collect(Expression formula, ConfigNode node) {
    if (formula instanceof Expression.Apply apply) {
      int side =
          apply.operator().isComparison() ? apply.operands().indexOf(Expression.Place.TIME) : -1;
      if (side >= 0
          && !apply
              .operand(1 - side)
              .anyLeaf(
                  leaf ->
                      !(leaf instanceof Expression.Constant
                          || leaf instanceof Expression.Parameter))) {
        compared.add(new WrittenFormula(node, apply.operand(1 - side)));
      }
      apply.operands().forEach(operand -> collect(operand, node));
    }
  }

  void check(Scenario scenario, ConfigNode root) {
    RunCalendar calendar = scenario.timeAxis().calendar();
    if (calendar == null && fileStarts.isEmpty()) {
      return;
    }
    double until = scenario.until();
    ConfigNode end = root.get("run").get("until");
    double year = calendar == null ? Double.NaN : calendar.start().clock().getYear();
    if (scenario.timeAxis().unit() == UnitOfTime.YEARS
        && until > year
        && until <= year + YEARS_AHEAD) {
      doubt(end, until, "the year; write a date such as " + (long) until + "-01-01");
    } else if (isCompactDate(until) && until / 1e4 >= year) {
      doubt(end, until, "a date; write that as in " + asDate(until));
    }
    List<WrittenFormula> uses = new ArrayList<>(compared);
    scenario
        .run()
        .at()
        .forEach(
            time ->
                uses.add(
                    new WrittenFormula(root.get("run").get("at"), new Expression.Constant(time))));
    InterventionReader.written(scenario, root)
        .forEach(
            (index, item) ->
                times(scenario.model().interventions().get(index))
                    .forEach(time -> uses.add(new WrittenFormula(item.get("at"), time))));
    for (int point = 0; point < scenario.sweep().points() && !uses.isEmpty(); point++) {
      double[] parameters = scenario.at(point).parameters();
      uses.forEach(
          use ->
              check(
                  use.node(),
                  use.formula().evaluate(parameters, 0, parameters),
                  until,
                  scenario.timeAxis()));
      uses.removeIf(use -> use.formula() instanceof Expression.Constant);
    }
  }

  private static Stream<Expression> times(Intervention intervention) {
    if (intervention.computed().isPresent()) {
      return intervention.computed().get().at().stream().map(ComputedNumber::formula);
    }
    List<Double> times =
        intervention.trigger() instanceof Intervention.At at
            ? at.times()
            : intervention.trigger() instanceof Intervention.Every every
                ? List.of(every.first())
                : List.of();
    return times.stream().map(Expression.Constant::new);
  }

  /** It is never reached, and would be if it counted otherwise. */
  private void check(ConfigNode node, double time, double until, TimeAxis axis) {
    boolean endless = until == Double.POSITIVE_INFINITY;
    if (axis.calendar() != null && axis.unit() != null && (time > until || endless)) {
      double first = axis.calendar().start().clock().getYear();
      double year = isCompactDate(time) ? Math.floor(time / 1e4) : time;
      double years =
          !endless
              ? axis.unit().in(UnitOfTime.YEARS, until) + 1
              : axis.unit() == UnitOfTime.YEARS || year != time ? YEARS_AHEAD : -1;
      if (year >= first && year <= first + years) {
        doubt(node, time, "a date; write that as in " + asDate(time));
      }
    }
    fileStarts.forEach(
        (start, key) -> {
          if (time > until && time >= start && time <= start + until) {
            doubt(
                node,
                time,
                "the file's time; write \""
                    + NumberText.exact(time)
                    + " - "
                    + NumberText.exact(start)
                    + "\", as "
                    + key.path()
                    + " is time 0");
          }
        });
  }

  private static boolean isCompactDate(double time) {
    return time == Math.rint(time)
        && Long.toString((long) time).matches("[12]\\d{3}(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])");
  }

  private static String asDate(double time) {
    String digits = Long.toString((long) time);
    return isCompactDate(time) ? digits.replaceFirst("(....)(..)", "$1-$2-") : digits + "-01-01";
  }

  private static void doubt(ConfigNode node, double time, String otherwise) {
    if (node.present()
        && node.items().stream().anyMatch(item -> !UnitConversion.isNamedIn(item.text("")))) {
      node.doubt(
          NumberText.exact(time)
              + " counts from the start of the run, but looks like "
              + otherwise
              + ", or add its unit if it does count from the start");
    }
  }
}
