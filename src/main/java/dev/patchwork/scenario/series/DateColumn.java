package dev.patchwork.scenario.series;

import dev.patchwork.expression.SyntaxException;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Moment;
import dev.patchwork.scenario.input.ConfigNode;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A column of dates. One order of day, month and year must fit them all, and no other. */
public final class DateColumn {

  private static final int USUAL_YEAR = 1990;

  private final List<WrittenDate> dates = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final List<Function<String, InputException>> faults = new ArrayList<>();

  /** {@code fault} gives a problem the date's file and line. */
  public void add(String text, Function<String, InputException> fault) {
    try {
      dates.add(WrittenDate.parse(text));
    } catch (SyntaxException e) {
      throw fault.apply("'" + text + "' " + e.reason());
    }
    texts.add(text);
    faults.add(fault);
  }

  /** A date that stands alone, and so must be plain by itself. */
  public static Moment single(String text, ConfigNode at) {
    DateColumn column = new DateColumn();
    column.add(text, at::fatal);
    return column.moments(Optional.empty(), "write it as in 2020-01-31, since it could be").get(0);
  }

  /** {@code block} may have the keys start and dates, and {@code owner} stands for the file. */
  public DatedFile read(ConfigNode block, ConfigNode owner) {
    int count = dates.size();
    ConfigNode start = block.get("start");
    if (start.present()) {
      add(start.text(""), start::fatal);
    }
    List<String> keys = Stream.of(DateOrder.values()).map(DateOrder::key).toList();
    int order = keys.indexOf(block.get("dates").choice("", keys));
    block.origin().problems().throwIfAny();
    List<Moment> read =
        moments(
            order < 0 ? Optional.empty() : Optional.of(DateOrder.values()[order]),
            "set " + block.get("dates").path() + " =");
    return new DatedFile(
        owner,
        read.subList(0, count),
        start.present() ? Optional.of(read.get(count)) : Optional.empty());
  }

  private List<Moment> moments(Optional<DateOrder> given, String advice) {
    List<LocalDateTime> read = resolve(given, advice);
    return IntStream.range(0, read.size())
        .mapToObj(row -> Moment.of(read.get(row), dates.get(row).clock().offset()))
        .toList();
  }

  /** {@code advice} leads up to the orders that an ambiguous date may have. */
  private List<LocalDateTime> resolve(Optional<DateOrder> given, String advice) {
    Map<DateOrder, List<LocalDateTime>> readings = new EnumMap<>(DateOrder.class);
    int furthest = 0;
    for (DateOrder order : given.map(List::of).orElse(List.of(DateOrder.values()))) {
      List<LocalDateTime> read = in(order);
      furthest = Math.max(furthest, read.size());
      if (read.size() == dates.size()) {
        readings.put(order, read);
      }
      if (dates.stream().noneMatch(WrittenDate::isOpen)) {
        break;
      }
    }
    if (readings.isEmpty()) {
      throw impossible(furthest, given);
    }
    // Few write 31/01/20 for a day in 2031, so that reading must be the closer series to count.
    List<LocalDateTime> yearFirst = readings.get(DateOrder.YEAR_FIRST);
    if (yearFirst != null
        && readings.values().stream()
            .anyMatch(other -> span(other).compareTo(span(yearFirst)) < 0)) {
      readings.remove(DateOrder.YEAR_FIRST);
    }
    for (int row = 0; readings.size() > 1 && row < dates.size(); row++) {
      requireOneMeaning(row, readings, advice);
    }
    return readings.values().iterator().next();
  }

  /** The dates as far as they fit an order. */
  private List<LocalDateTime> in(DateOrder order) {
    List<LocalDateTime> read = new ArrayList<>();
    for (WrittenDate date : dates) {
      Optional<LocalDateTime> next =
          date.in(
              date.isOpen() ? order : date.orders().iterator().next(),
              read.isEmpty() ? USUAL_YEAR : read.get(read.size() - 1).getYear());
      if (next.isEmpty()) {
        break;
      }
      read.add(next.get());
    }
    return read;
  }

  private static Duration span(List<LocalDateTime> read) {
    return Duration.between(Collections.min(read), Collections.max(read));
  }

  private InputException impossible(int row, Optional<DateOrder> given) {
    WrittenDate date = dates.get(row);
    boolean exists =
        date.orders().stream().anyMatch(order -> date.in(order, USUAL_YEAR).isPresent());
    String cause =
        !exists
            ? "is no day of the calendar"
            : given
                .map(order -> "does not fit dates = " + order.key())
                .orElse("has day, month and year in another order than the dates above it");
    return faults.get(row).apply("'" + texts.get(row) + "' " + cause);
  }

  private void requireOneMeaning(
      int row, Map<DateOrder, List<LocalDateTime>> readings, String advice) {
    if (readings.values().stream().map(read -> read.get(row)).distinct().count() > 1) {
      DateTimeFormatter format = DateTimeFormatter.ofPattern("d MMMM yyyy", Locale.ENGLISH);
      String meanings =
          readings.entrySet().stream()
              .map(
                  reading ->
                      reading.getKey().key() + " for " + format.format(reading.getValue().get(row)))
              .collect(Collectors.joining(", or "));
      throw faults
          .get(row)
          .apply(
              "the date '"
                  + texts.get(row)
                  + "' is ambiguous, and no other row settles it; "
                  + advice
                  + " "
                  + meanings);
    }
  }
}
