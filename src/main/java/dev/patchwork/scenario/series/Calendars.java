package dev.patchwork.scenario.series;

import dev.patchwork.files.table.DateColumn;
import dev.patchwork.model.time.Moment;
import dev.patchwork.model.time.RunCalendar;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.model.time.Zones;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a run's one calendar: from {@code run.start}, or else from the dated files if they agree. A
 * file with a start of its own counts from that.
 */
public final class Calendars {
  private final ConfigNode key;
  private final List<DatedFile> files;
  private final List<Zones> zones;
  private final @Nullable UnitOfTime unit;
  private @Nullable RunCalendar calendar;
  private String lack = "no dated file gives one";

  /** {@code key} is {@code run.start}. */
  public Calendars(ConfigNode key, List<DatedFile> files, @Nullable UnitOfTime unit) {
    this.key = key;
    this.files = files;
    this.unit = unit;
    zones = files.stream().map(file -> Zones.of(file.rows())).toList();
    if (!key.present() && files.isEmpty()) {
      return;
    }
    if (unit == null || unit == UnitOfTime.GENERATIONS) {
      throw (key.present() ? key : files.get(0).owner())
          .fatal(
              (key.present() ? "is a date, which needs" : "has dates, which need")
                  + " time-unit, the unit of the rates, as in time-unit = days");
    }
    Optional<Moment> start =
        key.present() ? Optional.of(DateColumn.single(key.text(""), key.location())) : agreed();
    start.ifPresent(
        date ->
            calendar =
                RunCalendar.of(
                    date, zone(date), unit, sharing(date).flatMap(file -> file.rows().stream())));
  }

  public TimeAxis axis() {
    return new TimeAxis(unit, calendar);
  }

  /** Why there is no calendar. */
  public String lack() {
    return lack;
  }

  /** The times of a file's rows. */
  public double[] times(DatedFile file) {
    UnitOfTime in = Objects.requireNonNull(unit);
    RunCalendar used = calendar;
    if (used == null && file.start().isEmpty()) {
      file.owner()
          .doubt(
              "has dates, and it is open which is time 0, as "
                  + lack
                  + "; give that date as run.start, or give each file a start of its own");
    }
    if (used == null || !shares(file, used.start())) {
      Zones own = Zones.of(file.rows());
      used =
          RunCalendar.of(
              zero(file),
              own.named() || used == null ? own : used.zones(),
              in,
              file.rows().stream());
    }
    RunCalendar counting = used;
    return file.rows().stream().mapToDouble(row -> counting.time(row, in)).toArray();
  }

  private static Moment zero(DatedFile file) {
    return file.start()
        .orElseGet(() -> Collections.min(file.rows(), Comparator.comparing(Zones.NONE::universal)));
  }

  /** The files' own starts if any has one, and otherwise their first dates. */
  private Optional<Moment> agreed() {
    boolean given = files.stream().anyMatch(file -> file.start().isPresent());
    List<DatedFile> asked =
        files.stream().filter(file -> file.start().isPresent() == given).toList();
    Zones common = zones.stream().filter(Zones::named).findFirst().orElse(Zones.NONE);
    Moment first = zero(asked.get(0));
    for (DatedFile other : asked) {
      if (!common.universal(zero(other)).equals(common.universal(first))) {
        lack =
            "%s starts at %s but %s at %s"
                .formatted(
                    asked.get(0).owner().path(),
                    first.text(),
                    other.owner().path(),
                    zero(other).text());
        return Optional.empty();
      }
    }
    return Optional.of(first);
  }

  private static boolean shares(DatedFile file, Moment start) {
    return file.start().filter(own -> !own.equals(start)).isEmpty();
  }

  private Stream<DatedFile> sharing(Moment start) {
    return files.stream().filter(file -> shares(file, start));
  }

  /** That of the rows, if the files that count from this start agree on one; else the start's. */
  private Zones zone(Moment start) {
    List<Zones> named =
        IntStream.range(0, files.size())
            .filter(i -> shares(files.get(i), start))
            .mapToObj(zones::get)
            .filter(Zones::named)
            .toList();
    Moment bare = new Moment(start.second(), 0, null);
    if (named.stream().map(zone -> zone.offset(bare)).distinct().count() == 1) {
      return named.get(0);
    }
    if (!named.isEmpty() && start.offset() == null) {
      key.doubt(
          "the dated files are in different time zones, so give the start with its zone, as in run.start = \""
              + start.clock()
              + "+01:00\"");
    }
    return Zones.of(List.of(start));
  }
}
