package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run has one calendar, which the scenario and its dated files share. */
class CalendarTest {
  private static final String MODEL =
      """
      time-unit = days, species = [X], parameters { k = 1, T = 0 }, run.method = ode
      reactions = [{ equation = "0 -> X", propensity = k }]
      """;

  @TempDir Path dir;

  private void write(String file, String rows) throws IOException {
    Files.writeString(dir.resolve(file), rows.replace(';', '\n'));
  }

  private List<Double> column(String keys, String name, String... settings) {
    return Cli.table(Cli.simulate(dir, MODEL + keys, settings), "totals").stream()
        .map(row -> Math.rint(1e6 * row.number(name)) / 1e6)
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          interventions = [{ at = 2020-03-15, set.k = 0 }] | 74
          interventions = [{ at = "2020-03-15 + 2 weeks", set.k = 0 }] | 88
          interventions = [{ at = "2020-03-15T12:00", set.k = 0 }] | 74.5
          interventions = [{ at = "2020-03-15T12:00:00+06:00", set.k = 0 }] | 74.25
                    interventions = [{ at = "2020-03-15 12:00:00 +0600", set.k = 0 }] | 74.25
          interventions = [{ at = "2020-03-15 12:00:00 +06:00", set.k = 0 }] | 74.25
          interventions = [{ at = "2020-03-15 12:00:00-06", set.k = 0 }] | 74.75
          sweep.T = [1 week, 2 weeks], interventions = [{ at = T, set.k = 0 }] | 14
          parameters.T = 2020-03-15, interventions = [{ at = T, set.k = 0 }] | 74
          parameters.k = "(2020-01-03 - 2019-12-31) / 365" | 3
          sweep.T { from = 2020-02-01, to = 2020-03-01, steps = 2 }, interventions = [{ at = T, set.k = 0 }] | 60
          design = days.csv, interventions = [{ at = T, set.k = 0 }] | 91
          reactions += { name = b, equation = "0 -> X", rate = "time >= 2020-12-01" } | 395
          """)
  void aDateStandsForAnyTime(String keys, double total) throws IOException {
    write("days.csv", "T;2020-02-01;2020-04-01");
    assertThat(column("run { start = 2020-01-01, until = 2020-12-31 }\n" + keys, "X"))
        .last()
        .isEqualTo(total);
  }

  @Test
  void datesAreTheDaysThatTheCalendarCounts() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      LocalDate start = LocalDate.ofEpochDay(random.nextInt(80_000) - 40_000);
      int days = 1 + random.nextInt(20_000);
      String text = MODEL + "run { start = %s, until = %s }".formatted(start, start.plusDays(days));
      assertThat(Scenarios.load(text).until()).as(text).isEqualTo(days);
      assertThat(Scenarios.load(text, "time-unit=hours").until()).isEqualTo(24.0 * days);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"series.rain.start = 2020-01-01", "run.start = 2020-01-01"})
  void everyDatedFileCountsFromTheOneStart(String start) throws IOException {
    write("rain.csv", "date,rain;2019-12-30,0;2020-01-01,1;2020-01-11,11");
    write("moves.csv", "date,from,to,count;2020-01-05,0,1,1");
    String keys =
        "\nseries.rain.file = rain.csv, transfers = moves.csv, space.size = [2], initial.X = 1, parameters.k = 0, run { until = 2020-01-06, every = 1 }, observables { day = rain, left = \"total(X * (patch == 0))\" }";
    assertThat(column(start + keys, "day")).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
    assertThat(column(start + keys, "left")).containsExactly(1.0, 1.0, 1.0, 1.0, 0.0, 0.0);
  }

  @Test
  void aFileWithItsOwnStartIsShifted() throws IOException {
    write("old.csv", "date,v;1990-01-01,1;1990-01-11,11");
    String keys =
        "series.v { file = old.csv, start = 1990-01-03 }, observables.seen = v, run { start = 2020-01-01, until = 2020-01-02 }";
    assertThat(column(keys, "seen")).containsExactly(3.0, 4.0);
  }

  @Test
  void filesThatDisagreeGiveNoCalendar() throws IOException {
    write("a.csv", "date,v;1990-01-01,1;2030-01-01,1");
    String keys =
        "series { a { file = a.csv, start = 1990-01-01 }, b { file = a.csv, start = 2000-01-01 } }, observables.both = \"a + b\", run.until = ";
    assertThat(column(keys + "1", "both")).containsExactly(2.0, 2.0);
    assertThatThrownBy(() -> column(keys + "2000-02-01", "X"))
        .hasMessageContainingAll("series.a starts at 1990-01-01", "run.start");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "series.v.start = 2020-03-28",
        "run.start = 2020-03-28",
        "run.start = \"2020-03-27T23:00Z\""
      })
  void aDateWithoutAZoneIsInThatOfTheRows(String start) throws IOException {
    write(
        "v.csv",
        "date,v;2020-03-27 00:00+01:00,27;2020-03-28 00:00+01:00,28;2020-03-29 00:00+01:00,29;2020-03-30 00:00+02:00,30");
    String keys =
        "\nseries.v { file = v.csv, between = step }, observables.day = v, run { until = 2020-03-30, at = 2020-03-29 }";
    assertThat(column(start + keys, "day")).containsExactly(28.0, 29.0, 30.0);
    assertThat(column(start + keys, "time", "time-unit=hours")).containsExactly(0.0, 24.0, 47.0);
  }

  @Test
  void filesInTwoZonesNeedAStartWithAZone() throws IOException {
    write("a.csv", "date,v;2020-01-01 00:00+10:00,1;2021-01-01 00:00+10:00,1");
    write("b.csv", "date,v;2020-01-01 00:00Z,1;2021-01-01 00:00Z,1");
    String keys =
        "series { a.file = a.csv, b.file = b.csv }, observables.both = \"a + b\", run { until = 1, start = 2020-02-01 }";
    assertThatThrownBy(() -> column(keys, "X")).hasMessageContaining("different time zones");
    assertThat(column(keys, "both", "run.start=2020-02-01T00:00Z")).containsExactly(2.0, 2.0);
  }

  @Test
  void aCalendarYearIsRefusedAndItsDateIsWholeYearsAway() throws IOException {
    write("v.csv", "date,v;2000,1;2010,1;2020,1;2030,1");
    String keys =
        "time-unit = years, series.v { file = v.csv, start = 2000 }, observables.seen = v, run.until = 30\n";
    assertThat(column(keys + "interventions = [{ at = 2010-01-01, set.k = 0 }]", "X"))
        .containsExactly(0.0, 10.0);
    for (String slip :
        List.of(
            "interventions = [{ at = 2010, set.k = 0 }]",
            "parameters.T = 2010, interventions = [{ at = T, set.k = 0 }]",
            "sweep.T = [5, 2010, 7], interventions = [{ at = T, set.k = 0 }]",
            "formulas.f = \"time < 2010\"")) {
      assertThatThrownBy(() -> column(keys + slip, "X")).hasMessageContaining("2010-01-01");
    }
    assertThatThrownBy(() -> column("time-unit = years, run { start = 2000, until = 2030 }", "X"))
        .hasMessageContaining("2030-01-01");
    assertThatThrownBy(
            () ->
                column(
                    "time-unit = years, run.start = 2000, outcomes = [{ when = \"X > 3\" }], interventions = [{ at = 2010, set.k = 0 }]",
                    "X"))
        .hasMessageContaining("2010-01-01");
    assertThat(column("time-unit = years, run { start = 2000, until = 2030 years }", "X"))
        .containsExactly(0.0, 2030.0);
  }

  @Test
  void aFileOfNumbersTakesNoDateAndLendsNoTime() throws IOException {
    write("v.csv", "time,v;2000,1;2040,1");
    String keys = "series.v { file = v.csv, start = 2000 }, observables.seen = v, run.until = 30";
    assertThatThrownBy(
            () ->
                ScenarioLoader.load(
                    Cli.write(dir, MODEL + keys), List.of("series.v.start=2020-01-01")))
        .hasMessageContaining("the file's times are numbers");
    assertThatThrownBy(() -> column(keys, "X", "interventions=[{at=2010, set.k=0}]"))
        .hasMessageContaining("\"2010 - 2000\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"days", "weeks", "years", "hours"})
  void equalInstantsAreEqualInLaterCycles(String unit) throws IOException {
    write(
        "v.csv",
        IntStream.range(0, 24)
            .mapToObj(hour -> "2020-01-01 %02d:00,%d".formatted(hour, hour))
            .collect(Collectors.joining(";", "date,v;", "")));
    String keys =
        "series.v { file = v.csv, between = step, repeat = 1 day }, observables.hour = v, run { until = 40 days, every = 1 hour }";
    assertThat(column(keys, "hour", "time-unit=" + unit))
        .isEqualTo(IntStream.rangeClosed(0, 960).mapToObj(hour -> hour % 24.0).toList());
  }
}
