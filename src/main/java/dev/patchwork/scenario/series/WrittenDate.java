package dev.patchwork.scenario.series;

import dev.patchwork.expression.SyntaxException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A date as somebody typed it, whose order and century may still be open.
 *
 * @param numbers day, month and year as they stand, with a month's name as its number
 * @param orders those that its form allows
 */
record WrittenDate(
    List<Integer> numbers, Set<DateOrder> orders, boolean shortYear, TimeOfDay clock) {
  /** The seconds after midnight, and those ahead of UTC if it names a zone. */
  record TimeOfDay(double seconds, @Nullable Integer offset) {}

  private static final int LONGEST = 80;
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|[\\st,]\\s*)(\\d{1,2})(?::(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))?|(?=\\s*[ap]\\.?m))\\s*(?:([ap])\\.?m\\.?)?"
              + "\\s*(z|utc|gmt)?(?:([-+])(\\d\\d):?(\\d\\d)?)?$");
  private static final Pattern PART =
      Pattern.compile("(\\d+)(?:st|nd|rd|th)?|(\\p{L}+)|[-/.,'’\\s–]+");
  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" "));
  private static final List<String> FILLERS =
      List.of("monday tuesday wednesday thursday friday saturday sunday the".split(" "));

  static WrittenDate parse(String cell) throws SyntaxException {
    String text = cell.toLowerCase(Locale.ROOT).strip();
    if (text.length() > LONGEST) {
      throw notADate();
    }
    TimeOfDay seconds = new TimeOfDay(0, null);
    Matcher clock = CLOCK.matcher(text);
    if ((text.contains(":") || text.contains("m")) && clock.find()) {
      seconds = seconds(clock);
      text = text.substring(0, clock.start());
    }
    List<String> digits = new ArrayList<>();
    int named = -1;
    Matcher part = PART.matcher(text);
    for (int at = 0; at < text.length(); at = part.end()) {
      if (!part.region(at, text.length()).lookingAt()) {
        throw notADate();
      }
      String word = part.group(2);
      if (part.group(1) != null) {
        digits.add(part.group(1));
      } else if (word != null && named < 0 && place(word, MONTHS) >= 0) {
        named = digits.size();
        digits.add(Integer.toString(place(word, MONTHS) + 1));
      } else if (word != null && place(word, FILLERS) < 0 && !word.equals("of")) {
        throw new SyntaxException("has the word '" + word + "', which is no English month");
      }
    }
    return digits.size() == 3 ? ofThree(digits, named, seconds) : ofFewer(digits, named, seconds);
  }

  private static int place(String word, List<String> names) {
    return IntStream.range(0, names.size())
        .filter(i -> word.length() >= 3 && names.get(i).startsWith(word))
        .findFirst()
        .orElse(-1);
  }

  private static TimeOfDay seconds(Matcher clock) throws SyntaxException {
    double hour = number(clock.group(1));
    if (hour > (clock.group(4) == null ? 24 : 12)
        || number(clock.group(2)) >= 60
        || number(clock.group(3)) >= 61) {
      throw new SyntaxException("has no valid time of day");
    }
    if (clock.group(4) != null) {
      hour = hour % 12 + (clock.group(4).equals("p") ? 12 : 0);
    }
    double zone =
        (number(clock.group(7)) * 60 + number(clock.group(8)))
            * ("-".equals(clock.group(6)) ? -60 : 60);
    return new TimeOfDay(
        (hour * 60 + number(clock.group(2))) * 60 + number(clock.group(3)),
        clock.group(5) == null && clock.group(6) == null ? null : Integer.valueOf((int) zone));
  }

  private static double number(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  /** {@code named} is the place of a month that was given by its name, or −1. */
  private static WrittenDate ofThree(List<String> digits, int named, TimeOfDay seconds)
      throws SyntaxException {
    Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      int year = digits.get(order.year).length();
      if ((year == 2 || year == 4)
          && digits.get(order.month).length() <= 2
          && digits.get(order.day).length() <= 2
          && (named < 0 || named == order.month)) {
        orders.add(order);
      }
    }
    if (orders.isEmpty()) {
      throw notADate();
    }
    return new WrittenDate(
        digits.stream().map(Integer::valueOf).toList(),
        orders,
        digits.stream().allMatch(d -> d.length() <= 2),
        seconds);
  }

  /** A year, a month of a year, or 20200131. */
  private static WrittenDate ofFewer(List<String> digits, int named, TimeOfDay seconds)
      throws SyntaxException {
    if (digits.size() == 1 && named < 0) {
      String all = digits.get(0);
      return switch (all.length()) {
        case 4 -> ofThree(List.of(all, "1", "1"), -1, seconds);
        case 6, 8 -> {
          if (!all.matches("[12]\\d{3}[01]\\d.*")) {
            throw notADate();
          }
          yield ofThree(
              List.of(
                  all.substring(0, 4),
                  all.substring(4, 6),
                  all.length() == 8 ? all.substring(6) : "1"),
              -1,
              seconds);
        }
        default ->
            throw new SyntaxException(
                "is a number and no date; if it counts days, as a spreadsheet's dates do, format it as a date or call the column time");
      };
    }
    int year =
        IntStream.range(0, digits.size())
            .filter(i -> digits.get(i).length() == 4)
            .findFirst()
            .orElse(-1);
    if (digits.size() != 2) {
      throw notADate();
    }
    if (year < 0) {
      throw new SyntaxException(
          "is ambiguous without a year of four digits; write it as in 2020-01-31");
    }
    return ofThree(List.of(digits.get(year), digits.get(1 - year), "1"), -1, seconds);
  }

  private static SyntaxException notADate() {
    return new SyntaxException("is not a date such as 2020-01-31, 31/1/2020 or 31 Jan 2020");
  }

  /**
   * Whether its form leaves the order open, as a month's name or a leading year of four digits does
   * not.
   */
  boolean isOpen() {
    return orders.size() > 1;
  }

  /**
   * The date in an order, if there is such a day. A short year is taken in the century nearest to
   * another year.
   */
  Optional<LocalDateTime> in(DateOrder order, int nearYear) {
    int year = numbers.get(order.year);
    if (shortYear) {
      year += 100 * Math.floorDiv(nearYear - year + 50, 100);
    }
    try {
      return orders.contains(order)
          ? Optional.of(
              LocalDate.of(year, numbers.get(order.month), numbers.get(order.day))
                  .atStartOfDay()
                  .plusNanos(Math.round(clock.seconds * 1e9)))
          : Optional.empty();
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
