package dev.patchwork.scenario.series;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.table.DateColumn;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the dates in a scenario's formulas and times, so that none is taken for arithmetic. */
public final class DateText {
  private static final String ISO =
      "\\d{4}-\\d\\d-\\d\\d(?:[T ]\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: ?(?:UTC|Z|[-+]\\d\\d:?\\d\\d)|[-+]\\d\\d)?)?";

  /** What may follow a time of day and be a zone as well as a sum. */
  private static final Pattern LOOSE_ZONE =
      Pattern.compile(
          "\\d:\\d\\d(?:\\.\\d+)?(?: [-+]\\d\\d?|[-+]\\d|[-+]\\d{3})(?![\\d:.]|\\s*\\p{L})");

  /** A date in a product or before a unit. */
  private static final Pattern SCALED =
      Pattern.compile("[*/^]\\s*\\d{4}-\\d\\d-\\d\\d|(?>" + ISO + ")\\s*(?:[*/^]|(\\p{L}+))");

  /** A patch's name in quotes is passed over. Then an ISO date, or numbers joined as in a date. */
  private static final Pattern DATE =
      Pattern.compile(
          "(?<![\\p{L}\\d_)\\]])'[^']*+'|\"[^\"]*+\"|(?<![\\p{L}\\d_.])(?<!\\d[eE][-+])(?:("
              + ISO
              + ")|(\\d{1,4})([-/–−])(\\d{1,4})(?:\\3(\\d{1,4}))?)(?![\\p{L}\\d_.])");

  private DateText() {}

  /** A quick test that most values fail. */
  public static boolean mayHoldDate(String text) {
    for (int at = 1; at + 1 < text.length(); at++) {
      if ("-/–−".indexOf(text.charAt(at)) >= 0
          && Character.isDigit(text.charAt(at - 1))
          && Character.isDigit(text.charAt(at + 1))) {
        return true;
      }
    }
    return false;
  }

  public static boolean holdsIso(String text) {
    return DATE.matcher(text).results().anyMatch(found -> found.group(1) != null);
  }

  public static boolean isIso(String text) {
    return text.strip().matches(ISO);
  }

  /**
   * A value with a number for each ISO date, after doubting any other date.
   *
   * @param lack why the axis has no calendar, if it has none
   * @param instant whether the whole value is a point in time
   */
  public static ConfigNode counted(ConfigNode node, TimeAxis axis, String lack, boolean instant) {
    if (LOOSE_ZONE.matcher(node.text("")).find()) {
      node.doubt("write a time zone as in +01:00, and a sum with spaces round its sign");
    }
    if (SCALED
        .matcher(node.text(""))
        .results()
        .anyMatch(use -> use.group(1) == null || UnitOfTime.named(use.group(1)).isPresent())) {
      node.doubt(
          "a date takes no unit and no factor; it can be compared, added to or subtracted, and a list of dates is written [a, b]");
    }
    return replaced(
        node,
        instant,
        date -> {
          if (axis.calendar() == null || axis.unit() == null) {
            node.doubt(
                date
                    + " is a date, but the run has no calendar, as "
                    + lack
                    + "; give the date of time 0, as in run.start = 2020-01-01");
            return date;
          }
          double time = axis.calendar().time(DateColumn.single(date, node.location()), axis.unit());
          boolean whole = isIso(node.text(""));
          if (time < 0 && whole && instant) {
            node.reject(date + " lies before the run's start, " + axis.calendar().start().text());
            return "0";
          }
          String number = NumberText.exact(time);
          return whole && instant
              ? number + " " + axis.unitName()
              : time < 0 && !whole ? "(" + number + ")" : number;
        });
  }

  /** Doubts every date in a value that is no point in time. */
  public static ConfigNode undated(ConfigNode node) {
    return replaced(
        node,
        false,
        date -> {
          node.doubt(date + " is a date, and this key takes no date");
          return date;
        });
  }

  private static ConfigNode replaced(ConfigNode node, boolean instant, UnaryOperator<String> iso) {
    return !node.present()
        ? node
        : node.withText(
            DATE.matcher(node.text(""))
                .replaceAll(
                    found -> {
                      if (found.group(2) != null && looksDated(found, instant)) {
                        node.doubt(
                            found.group()
                                + " looks like a date; write a date as in 2020-01-31, and arithmetic with spaces round its signs");
                      }
                      return Matcher.quoteReplacement(
                          found.group(1) == null ? found.group() : iso.apply(found.group(1)));
                    }));
  }

  /** Outside a point in time, 1/24/60 is the usual way to write a minute in days. */
  private static boolean looksDated(MatchResult found, boolean instant) {
    String first = found.group(2);
    String second = found.group(4);
    String third = found.group(5);
    if (third == null) {
      boolean slash = found.group(3).equals("/");
      // A month: 2020-03, or in a point in time 3/2020.
      return (isYear(first)
              && within(second, 12)
              && (second.length() == 2 || instant)
              && (!slash || instant || second.startsWith("0")))
          || (instant && slash && within(first, 12) && isYear(second));
    }
    boolean dayAndMonth =
        (within(first, 31) && within(second, 12)) || (within(first, 12) && within(second, 31));
    return (isYear(first) && within(second, 12) && within(third, 31))
        || (dayAndMonth
            && (isYear(third) || (third.length() == 2 && (instant || !first.equals("1")))));
  }

  private static boolean isYear(String digits) {
    return digits.matches("(1[5-9]|2[01])\\d\\d");
  }

  private static boolean within(String digits, int most) {
    return digits.length() <= 2
        && Integer.parseInt(digits) >= 1
        && Integer.parseInt(digits) <= most;
  }
}
