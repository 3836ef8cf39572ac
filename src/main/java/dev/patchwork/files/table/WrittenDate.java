package dev.patchwork.files.table;

import dev.patchwork.expression.SyntaxException;
import dev.patchwork.model.time.Moment;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as somebody typed it, whose order and century may still be open.
 *
 * @param readings its fields in each order that its form allows
 * @param second after midnight
 * @param offset the seconds ahead of UTC, if it names a zone
 */
record WrittenDate(
    Map<DateOrder, TemporalAccessor> readings, double second, @Nullable Integer offset) {
  private static final int LONGEST = 80;
  private static final Pattern CLOCK_START =
      Pattern.compile("[\\st,]\\s*(?=\\d\\d?(:|\\s*[ap]\\.?m))");
  private static final Pattern FILLER =
      Pattern.compile(
          "\\b(the|of|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?)\\b|(?<=\\d)(st|nd|rd|th)|(?<=sep)t\\b");
  private static final Pattern BETWEEN =
      Pattern.compile("[-/.,'’\\s–]+|(?<=\\d)(?=\\p{L})|(?<=\\p{L})(?=\\d)");
  private static final DateTimeFormatter CLOCK =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("H[:mm[:ss")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .appendPattern("]][a]")
          .parseLenient()
          .optionalStart()
          .appendOffset("+HH", "z")
          .toFormatter(Locale.ENGLISH);

  /** {@code known} keeps the days and the times of day, which recur in a column. */
  static WrittenDate parse(String cell, Map<String, WrittenDate> known) throws SyntaxException {
    String text = cell.length() > LONGEST ? "" : cell.toLowerCase(Locale.ROOT).strip();
    Matcher clock = CLOCK_START.matcher(text);
    boolean timed = clock.find();
    String day = timed ? text.substring(0, clock.start()) : text;
    String hour = "\0" + (timed ? text.substring(clock.end()) : "0");
    WrittenDate date = known.containsKey(day) ? known.get(day) : ofDay(day);
    WrittenDate time = known.containsKey(hour) ? known.get(hour) : ofClock(hour.substring(1));
    known.putIfAbsent(day, date);
    known.putIfAbsent(hour, time);
    return new WrittenDate(date.readings, time.second, time.offset);
  }

  private static WrittenDate ofDay(String day) throws SyntaxException {
    boolean words = day.chars().anyMatch(Character::isLetter);
    String parts =
        BETWEEN.matcher(words ? FILLER.matcher(day).replaceAll("") : day).replaceAll(" ").strip();
    Map<DateOrder, TemporalAccessor> readings = new EnumMap<>(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      order
          .forms()
          .map(form -> fields(form, parts))
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(fields -> readings.put(order, fields));
    }
    if (readings.isEmpty()) {
      throw new SyntaxException(
          Cells.isNumber(day)
              ? "is a number and no date; write a date as in 2020-01-31, and call a column of numbers time"
              : parts.matches("\\w+ \\d\\d?|\\d\\d? \\p{L}+") && !parts.matches("\\d{3}.*")
                  ? "is ambiguous without a year of four digits; write it as in 2020-01-31"
                  : "is not a date such as 2020-01-31, 31/1/2020 or 31 Jan 2020"
                      + (words ? ", with an English month" : ""));
    }
    return new WrittenDate(readings, 0, null);
  }

  private static WrittenDate ofClock(String written) throws SyntaxException {
    String text = written.replace(" ", "").replace("\u202f", "").replace(',', '.');
    boolean words = text.contains("m") || text.contains("t");
    Optional<TemporalAccessor> clock =
        fields(
            CLOCK,
            words
                ? text.replaceFirst("([ap])\\.?m\\.?", "$1m")
                    .replaceFirst("(utc|gmt)$", "z")
                    .replaceFirst("utc|gmt", "")
                : text);
    ToLongFunction<ChronoField> value =
        field -> clock.map(fields -> get(fields, field, 0)).orElse(0L);
    boolean halves = clock.isPresent() && clock.get().isSupported(ChronoField.AMPM_OF_DAY);
    long hour = value.applyAsLong(ChronoField.HOUR_OF_DAY);
    long minute = value.applyAsLong(ChronoField.MINUTE_OF_HOUR);
    long second = value.applyAsLong(ChronoField.SECOND_OF_MINUTE);
    if (clock.isEmpty()
        || hour > (halves ? 12 : 24)
        || minute > 59
        || second > 60
        || Math.abs(value.applyAsLong(ChronoField.OFFSET_SECONDS)) > 18 * 3600) {
      throw new SyntaxException(
          "has no valid time of day, such as 14:30, 2:30 PM or 14:30:00+01:00");
    }
    hour = halves ? hour % 12 + 12 * value.applyAsLong(ChronoField.AMPM_OF_DAY) : hour;
    return new WrittenDate(
        Map.of(),
        (double) ((hour * 60 + minute) * 60 + second)
            + 1e-9 * (double) value.applyAsLong(ChronoField.NANO_OF_SECOND),
        clock.get().isSupported(ChronoField.OFFSET_SECONDS)
            ? Integer.valueOf((int) value.applyAsLong(ChronoField.OFFSET_SECONDS))
            : null);
  }

  /** Unresolved, which throws nothing and lets 24:00 and leap seconds through. */
  private static Optional<TemporalAccessor> fields(DateTimeFormatter form, String text) {
    ParsePosition position = new ParsePosition(0);
    return Optional.ofNullable(form.parseUnresolved(text, position))
        .filter(unused -> position.getIndex() == text.length());
  }

  private static long get(TemporalAccessor fields, ChronoField field, long fallback) {
    return fields.isSupported(field) ? fields.getLong(field) : fallback;
  }

  /**
   * The date in an order, if there is such a day. A form that allows only one order keeps that. A
   * short year is taken in the century nearest to another year.
   */
  Optional<Moment> in(DateOrder order, int nearYear) {
    TemporalAccessor fields =
        readings.size() == 1 ? readings.values().iterator().next() : readings.get(order);
    if (fields == null) {
      return Optional.empty();
    }
    long brief = get(fields, ChronoField.YEAR_OF_ERA, 0);
    try {
      return Optional.of(
          Moment.of(
              LocalDate.of(
                      (int)
                          get(
                              fields,
                              ChronoField.YEAR,
                              brief + 100 * Math.floorDiv(nearYear - brief + 50, 100)),
                      (int) get(fields, ChronoField.MONTH_OF_YEAR, 1),
                      (int) get(fields, ChronoField.DAY_OF_MONTH, 1))
                  .atStartOfDay()
                  .plusNanos(Math.round(second * 1e9)),
              offset));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
