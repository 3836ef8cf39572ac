package dev.patchwork.files.table;

import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.Location;
import dev.patchwork.model.InputException;
import dev.patchwork.model.time.Moment;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A column of dates. One order of day, month and year must fit them all, and no other. */
public final class DateColumn {
  private static final int USUAL_YEAR = 1990;
  private static final Pattern TWO_PARTS = Pattern.compile("\\d\\d(\\d\\d)([-/–.,])(\\d\\d?)");

  private final List<WrittenDate> dates = new ArrayList<>();
  private final Map<String, WrittenDate> known = new HashMap<>();
  private final List<String> texts = new ArrayList<>();
  private final List<Location> places = new ArrayList<>();

  public void add(String text, Location place) {
    try {
      dates.add(WrittenDate.parse(text, known));
    } catch (SyntaxException e) {
      throw place.fatal("'" + text + "' " + e.reason());
    }
    texts.add(text);
    places.add(place);
  }

  /** A date that stands alone, and so must be plain by itself. */
  public static Moment single(String text, Location place) {
    DateColumn column = new DateColumn();
    column.add(text, place);
    return column.moments(Optional.empty(), "write it as in 2020-01-31, since it could be").get(0);
  }

  /** {@code advice} leads up to the orders that an ambiguous date may have. */
  public List<Moment> moments(Optional<DateOrder> given, String advice) {
    Map<DateOrder, List<Moment>> readings = new EnumMap<>(DateOrder.class);
    boolean open = dates.stream().anyMatch(date -> date.readings().size() > 1);
    int furthest = 0;
    for (DateOrder order :
        given
            .map(List::of)
            .orElse(open ? List.of(DateOrder.values()) : List.of(DateOrder.YEAR_FIRST))) {
      List<Moment> read = in(order);
      furthest = Math.max(furthest, read.size());
      if (read.size() == dates.size()) {
        readings.put(order, read);
      }
    }
    if (readings.isEmpty()) {
      throw impossible(furthest, given);
    }
    if (given.isEmpty()) {
      doubtYears(advice);
    }
    // Few write 31/01/20 for a day in 2031, and there such rows would mostly be out of order.
    List<Moment> yearFirst = readings.get(DateOrder.YEAR_FIRST);
    if (yearFirst != null
        && readings.values().stream().anyMatch(other -> span(other) < span(yearFirst))) {
      if (isOrdered(yearFirst) && texts.get(0).chars().limit(8).noneMatch(Character::isLetter)) {
        ambiguity(readings, advice, Location::doubt);
      }
      readings.remove(DateOrder.YEAR_FIRST);
    }
    ambiguity(
        readings,
        advice,
        (place, problem) -> {
          throw place.fatal(problem);
        });
    return readings.values().iterator().next();
  }

  /** 2001/02 may be a winter, and 2010.1 a decimal year. */
  private void doubtYears(String advice) {
    List<Matcher> parts =
        texts.stream().map(TWO_PARTS::matcher).takeWhile(Matcher::matches).toList();
    if (parts.size() > 1
        && (parts.stream().allMatch(date -> ".,".contains(date.group(2)))
            || parts.stream()
                .allMatch(
                    date ->
                        Integer.parseInt(date.group(3)) == Integer.parseInt(date.group(1)) + 1))) {
      places
          .get(0)
          .doubt(
              "'"
                  + texts.get(0)
                  + "' could be a month, or else a decimal year or a winter; for those write numbers in a column time, and for months "
                  + advice
                  + " year-first");
    }
  }

  /** The dates as far as they fit an order. */
  private List<Moment> in(DateOrder order) {
    List<Moment> read = new ArrayList<>();
    for (WrittenDate date : dates) {
      Optional<Moment> next =
          date.in(order, read.isEmpty() ? USUAL_YEAR : read.get(read.size() - 1).clock().getYear());
      if (next.isEmpty()) {
        break;
      }
      read.add(next.get());
    }
    return read;
  }

  private static long span(List<Moment> read) {
    LongSummaryStatistics seconds = read.stream().mapToLong(Moment::second).summaryStatistics();
    return seconds.getMax() - seconds.getMin();
  }

  private static boolean isOrdered(List<Moment> read) {
    return IntStream.range(1, read.size())
            .mapToLong(i -> Math.abs(read.get(i).second() - read.get(i - 1).second()))
            .sum()
        == span(read);
  }

  private InputException impossible(int row, Optional<DateOrder> given) {
    boolean exists =
        Stream.of(DateOrder.values())
            .anyMatch(order -> dates.get(row).in(order, USUAL_YEAR).isPresent());
    return places
        .get(row)
        .fatal(
            "'"
                + texts.get(row)
                + "' "
                + (!exists
                    ? "is no day of the calendar"
                        + (TWO_PARTS.matcher(texts.get(row)).matches()
                            ? "; for decimal years or winters, write numbers in a column time"
                            : "")
                    : given
                        .map(order -> "does not fit dates = " + order.key())
                        .orElse(
                            "has day, month and year in another order than the dates above it")));
  }

  /** Tells of the first row on which the readings differ. */
  private void ambiguity(
      Map<DateOrder, List<Moment>> readings, String advice, BiConsumer<Location, String> tell) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern("d MMMM yyyy", Locale.ENGLISH);
    IntStream.range(0, readings.size() > 1 ? dates.size() : 0)
        .filter(row -> readings.values().stream().map(read -> read.get(row)).distinct().count() > 1)
        .findFirst()
        .ifPresent(
            row ->
                tell.accept(
                    places.get(row),
                    "the date '"
                        + texts.get(row)
                        + "' is ambiguous, and no other row settles it; "
                        + advice
                        + " "
                        + readings.entrySet().stream()
                            .map(
                                reading ->
                                    reading.getKey().key()
                                        + " for "
                                        + format.format(reading.getValue().get(row).clock()))
                            .collect(Collectors.joining(", or "))));
  }
}
