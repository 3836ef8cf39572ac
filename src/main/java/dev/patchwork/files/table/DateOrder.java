package dev.patchwork.files.table;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The order of the numbers in a date such as 01/02/03. */
public enum DateOrder {
  DAY_FIRST("d m Y", "d m y"),
  MONTH_FIRST("m d Y", "m d y", "m Y"),
  YEAR_FIRST("Y m d", "y m d", "Y m", "YMD", "YM", "Y");

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<DateTimeFormatter> forms;

  /**
   * Y has four digits, and y, M and D have two. d has one or two, and so has m unless it is a name.
   */
  DateOrder(String... patterns) {
    forms =
        Stream.of(patterns)
            .flatMap(pattern -> Stream.of("m", "n", "N").map(month -> pattern.replace("m", month)))
            .distinct()
            .map(DateOrder::formatter)
            .toList();
  }

  private static DateTimeFormatter formatter(String pattern) {
    DateTimeFormatterBuilder form = new DateTimeFormatterBuilder().parseCaseInsensitive();
    for (int i = 0; i < pattern.length(); i++) {
      char part = pattern.charAt(i);
      switch (part) {
        case 'Y' -> form.appendValue(ChronoField.YEAR, 4);
        case 'y' -> form.appendValue(ChronoField.YEAR_OF_ERA, 2);
        case 'm' -> form.appendValue(ChronoField.MONTH_OF_YEAR, 1, 2, SignStyle.NEVER);
        case 'd' -> form.appendValue(ChronoField.DAY_OF_MONTH, 1, 2, SignStyle.NEVER);
        default ->
            form.appendPattern(
                Map.of('M', "MM", 'D', "dd", 'n', "MMM", 'N', "MMMM").getOrDefault(part, " "));
      }
    }
    return form.toFormatter(Locale.ENGLISH);
  }

  Stream<DateTimeFormatter> forms() {
    return forms.stream();
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
