package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Layered;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.time.Series;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Series files as people keep them. A bar in a file's text ends a line. */
class SeriesTest {
  private static final String SCENARIO =
      """
      time-unit = days
      series.rain.file = rain.csv
      species = [X], reactions = [{ equation = "0 -> X", rate = rain }]
      run { until = 1, seed = 1 }
      """;

  private static Scenario load(String file, String... settings) {
    byte[] bytes = file.replace('|', '\n').getBytes(StandardCharsets.UTF_8);
    return Layered.load(
        "s.conf",
        new ScenarioSource(SCENARIO, Map.of("rain.csv", bytes)),
        Stream.of(settings).filter(Objects::nonNull).toList());
  }

  private static Series series(String file, String... settings) {
    return load(file, settings).model().forcing().series().get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd",
        "yyyy/M/d",
        "yyyyMMdd",
        "dd/MM/yyyy",
        "M/d/yy",
        "d.M.yyyy",
        "dd-MMM-yy",
        "d MMMM yyyy",
        "MMM d, yyyy",
        "EEE, d MMM yyyy",
        "yyyy-MM-dd'T00:00:00Z'",
        "M/d/yyyy '12:00:00 AM'",
        "dd.MM.yy '00:00'",
        "yyyy-MM-dd '01:00:00+01:00'"
      })
  void datesCountFromTheFirstRow(String pattern) {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 3; round++) {
      LocalDate first = LocalDate.of(1995, 1, 1).plusDays(random.nextInt(2000));
      StringBuilder file = new StringBuilder("Date;Rain|");
      for (int day = 0; day < 400; day++) {
        file.append(
                DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(first.plusDays(day)))
            .append(';')
            .append(day)
            .append('|');
      }
      Series rain = series(file.toString());
      assertThat(IntStream.range(0, 400))
          .allMatch(day -> rain.start(day) == day && rain.at(day) == day);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      time,mm|0,0|2,8#                                   # 0.5 # 2
      time,mm|0,1|2,8# series.rain.between=step          # 1.9 # 1
      time,mm|0,0|1,8# series.rain.repeat=2              # 5.5 # 4
      time,mm|1990,0|1992,8# series.rain.start=1991      # 0   # 4
      Title||time;site;mm|0;a;0,5|1;a;1,5# series.rain.column=MM # 0.5 # 1
      time,mm|0,0|1,NA|2,8# series.rain.gaps=fill        # 1   # 4
      date,mm|1/2/2020,0|3/2/2020,8# series.rain.dates=day-first # 1 # 4
      date,time,mm|2020-01-01,6:00,0|2020-01-02,18:00,6# # 1   # 4
      time,mm|2020-01,0|2020-02,31#                      # 4   # 4
      date,mm|2020-01-03,8|2020-01-01,0#                 # 0.5 # 2
      date,mm|2000,0|2001,1|2002,8# time-unit=years      # 2   # 8
      """)
  void gives(String file, String setting, double time, double value) {
    assertThat(series(file, setting).at(time)).isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      date,mm|1/2/2020,0|3/2/2020,8#       # rain.csv:2: the date '1/2/2020' is ambiguous
      date,mm|13/2/2020,0|2/14/2020,8#     # rain.csv:3: '2/14/2020' has day, month and year in another order
      date,mm|2021-02-28,0|2021-02-29,8#   # rain.csv:3: '2021-02-29' is no day
      date,mm|20/01/30,0|20/01/31,8#       # ambiguous
      date,mm|43831,0|43832,8#             # is a number and no date
      date,mm|Jan-20,0|Feb-20,8#           # ambiguous
      date,mm|2020-01-01,0|2020-01-03,8# time-unit=null # need time-unit
      time,mm|0,0|1,|2,8#                  # rain.csv:3: a gap
      time,mm|0,0|1,-9999|2,8#             # stands for a missing one
      time,mm|0,0|1,1|1,8#                 # rain.csv:4: repeats the time
      time,mm|0,0|0.5,8#                   # the run outlasts series.rain
      time,mm|1,0|5,8#                     # set series.rain.start
      time,mm|0,0|5,8# series.rain.repeat=4 # holds all rows
      time,a,b|0,0,0|5,8,8#                # say which column
      time,mm|0,0|5,8# series.rain.column=m # unknown column
      time,mm|0,0|5,8# parameters.rain=1   # already the name of a parameter
      time,mm|0,0|5,8# run.algorithm=direct # cannot follow
      """)
  void refuses(String file, String setting, String message) {
    assertThatThrownBy(() -> load(file, setting))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void missingRowsAreNamed() {
    String rows = "date,mm|2020-01-01,1|2020-01-02,1|2020-01-09,1|2020-01-10,1";
    assertThatThrownBy(() -> load(rows))
        .hasMessageContainingAll("rain.csv:4", "gap", "2020-01-02", "2020-01-09", "gaps = fill");
    assertThat(ScenarioLoader.warnings(load(rows, "series.rain.gaps=fill"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
    time,mm|0,1|1,-32768|2,3 ~ gaps = fill ~ 1 ~ 2
    time,mm|0,1|1,-3.4e38|2,3 ~ gaps = fill ~ 1 ~ 2
    time,mm|0,1|1,-99.90000153|2,3 ~ gaps = fill ~ 1 ~ 2
    time,mm|0,1|1,-999|2,3 ~ missing = [] ~ 0 1 2 ~ 1 -999 3
    time;mm|0;1|1;99,99|2;ND|3;3 ~ gaps = fill, missing = [99.99, ND] ~ 1.5 ~ 2
    Year,mm|1991,1|1992,2 ~ between = linear ~ 0 365 ~ 1 2
    Year,mm|1991,1|1992,2 ~ columns.time = Year ~ 0 365 ~ 1 2
    Year,mm|1991,1|1992,2 ~ columns.time = Year, start = 1991 ~ 0 365 ~ 1 2
    year,month,mm|1991,1,1|1991,Feb,2 ~ between = linear ~ 0 31 ~ 1 2
    YEAR MONTH DAY mm|1991 1 31 1|1991 2 2 2 ~ between = linear ~ 0 2 ~ 1 2
    Tag,time,mm|2020-01-01,5,1|2020-01-03,6,2 ~ columns { date = Tag, value = mm } ~ 0 2 ~ 1 2
    7 0 1|8 2.5 4 ~ columns { time = 2, value = 3 } ~ 0 2.5 ~ 1 4
    date,mm|2001/02,1|2002/03,2 ~ dates = year-first ~ 0 393 ~ 1 2
    date,mm|20-01-01,1|21-01-01,2 ~ dates = year-first ~ 0 366 ~ 1 2
    """)
  void keysSettleWhatAFileLeavesOpen(String file, String keys, String times, String values) {
    Series read = series(file, "series.rain={" + keys + "}");
    assertThat(
            Stream.of(times.split(" "))
                .map(time -> NumberText.exact(read.at(Double.parseDouble(time)))))
        .containsExactly(values.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
    date,mm|2001/02,1|2002/03,2|2003/04,3 ~ a winter
    date,mm|2010.1,1|2010.2,2|2010.3,3 ~ a decimal year
    date,mm|2010.25,1|2010.5,2 ~ for decimal years
    date,mm|20-01-01,1|21-01-01,2|22-01-01,3 ~ year-first for 1 January 2020
    week,mm|0,1|1,2 ~ series.rain.columns
    time,mm|0,1|1,-32768|2,3 ~ stands for a missing one
    """)
  void whatIsOpenIsRefusedWithItsKey(String file, String cause) {
    assertThatThrownBy(() -> load(file)).hasMessageContaining(cause);
  }

  @Test
  void theStoredScenarioHasTheFile() {
    ScenarioSource stored = load("time,mm|0,0|2,8").source();
    assertThat(stored.files()).containsOnlyKeys("series-1.csv");
    assertThat(
            ScenarioLoader.load("again", stored, List.of()).model().forcing().series().get(0).at(1))
        .isEqualTo(4);
  }

  @Test
  void boundsAreTheExtremes() {
    SplittableRandom random = new SplittableRandom(2);
    double[] bounds = new double[2];
    for (int round = 0; round < 500; round++) {
      double[] times =
          random
              .ints(0, 20)
              .distinct()
              .limit(random.nextInt(1, 12))
              .sorted()
              .asDoubleStream()
              .toArray();
      Series series =
          new Series(
              "s",
              times,
              random.doubles(times.length).toArray(),
              random.nextBoolean(),
              random.nextBoolean() ? 20 : Double.POSITIVE_INFINITY);
      int from = random.nextInt(200);
      int to = from + random.nextInt(100);
      series.bounds(from / 4.0, to / 4.0, bounds, 0);
      double[] values =
          IntStream.rangeClosed(from, to)
              .mapToDouble(quarter -> series.at(quarter / 4.0))
              .sorted()
              .toArray();
      assertThat(bounds).containsExactly(values[0], values[values.length - 1]);
    }
  }

  @Test
  void twoSeriesThatBeginOnDifferentDaysNeedAStart() {
    Map<String, byte[]> files =
        Map.of(
            "a",
            "date,v\n2020-01-01,1\n2020-02-01,1".getBytes(StandardCharsets.UTF_8),
            "b",
            "date,v\n2020-01-03,1\n2020-02-01,1".getBytes(StandardCharsets.UTF_8));
    ScenarioSource source =
        new ScenarioSource(
            Scenarios.BASE
                + "time-unit = days, series { a.file = a, b.file = b }, movement = \"a * b\"",
            files);
    assertThatThrownBy(() -> ScenarioLoader.load("s", source, List.of()))
        .hasMessageContainingAll("2020-01-03", "run.start");
    assertThat(
            ScenarioLoader.warnings(
                ScenarioLoader.load("s", source, List.of("series.a.start=2020-01-03"))))
        .isEmpty();
  }
}
