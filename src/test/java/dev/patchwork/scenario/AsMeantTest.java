package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Statistics;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.time.RegularTimes;
import dev.patchwork.scenario.input.HoconReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What people type means what they meant, or is refused with what to write instead. */
class AsMeantTest {
  /** X is the time at which k became 0. */
  private static final String CLOCK =
      """
      time-unit = days, species = [X], parameters { k = 1, T = 30, source = 3, on = 1 }
      reactions = [{ equation = "0 -> X", propensity = k }], run { method = ode, until = 365 }
      """;

  @TempDir Path dir;

  private static Scenario load(String text) {
    return ScenarioLoader.load("s.conf", new ScenarioSource(text, Map.of()), List.of());
  }

  private double last(String scenario, String column, String... settings) {
    return Statistics.last(Cli.simulate(dir, scenario, settings), "totals").number(column);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          T + 2 weeks       | 44
          2 weeks + 3 days  | 17
          100 - 1 week      | 93
          T + 12 h          | 30.5
          (T + 2) weeks     | 224
          T / 2 weeks       | 105
          2 * T days - 1 w  | 53
          1 year - T        | 335.25
          2 Weeks           | 14
          """)
  void aUnitBelongsToTheTermBeforeIt(String time, double days) {
    assertThat(last(CLOCK + "interventions = [{ at = \"" + time + "\", set.k = 0 }]", "X"))
        .isCloseTo(days, within(1e-9));
  }

  @Test
  void aUnitThatIsSpeltOutMayStandInAnyFormula() {
    assertThat(
            last(
                CLOCK,
                "X",
                "parameters.T=3 weeks",
                "parameters.k=0",
                "reactions=[{equation=\"0 -> X\", rate=\"time < T + 24 hours\"}]"))
        .isCloseTo(22, within(1e-6));
  }

  @Test
  void sumsOfUnitsFallOnTheTicksThatTheyEqual() {
    RegularTimes minutes = new RegularTimes(0, 1 / 1440.0);
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      int[] parts = {random.nextInt(300), random.nextInt(24), 1 + random.nextInt(59)};
      String time = "%d days + %d hours + %d min".formatted(parts[0], parts[1], parts[2]);
      assertThat(load(CLOCK + "run.until = \"" + time + "\"").until())
          .as(time)
          .isEqualTo(minutes.at(1440L * parts[0] + 60L * parts[1] + parts[2]));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          run.every = 6 M ~ 'M' is no time unit
          run.every = 6 m ~ write min for minutes
          run.every = 2 months ~ months differ in length
          run.every = "T + 1 month" ~ months differ in length
          run.every = 6 Ms ~ unknown time unit 'Ms'
          formulas.f = "1 / 2 days" ~ what the unit belongs to
                    formulas.f = "2 d" ~ write * to multiply
          formulas.f = "0.1 day^-1" ~ a unit takes no power
          formulas.f = "2 year-1" ~ a unit takes no power
          parameters { a = 2 weeks, b = "2 * a" }, run.at = "b weeks" ~ has a unit or a date already
          sweep.T = [1 week, 2 weeks], interventions = [{ at = "T days", set.k = 0 }] ~ has a unit or a date already
          run.start = 2020-01-01, parameters.a = 2020-01-15, run.at = "a days" ~ has a unit or a date already
          run.start = 2020-01-01, parameters.a = 2020-01-15, run.every = a ~ takes no date
          run.start = 2020-01-01, run.at = "2020-01-15 weeks" ~ a date takes no unit
          run.start = 2020-01-01, run.at = "2020-03-01/2020-04-01" ~ a date takes no unit
          run.start = 2020-01-01, run.at = "2020-03-01 12:00 +01" ~ time zone as in
          run.start = 2020-01-01, run.until = 20200301 ~ 2020-03-01
          patches = [{ where = "patch == on || source", initial.X = 1 }] ~ compare on each side
          reactions += { equation = "0 -> X", name = a, rate = "if(time > 5, 1 / (time - 5), 0)" } ~ at time 5
          reactions += { equation = "0 -> X", name = a, rate = "if(time > 0, 1 / time, 0)" } ~ at time 0
          run.at = 2020-03-15 ~ s.conf:3: run.at: 2020-03-15 is a date, but the run has no calendar
          parameters.day = 2020-03-15 ~ run.start
          sweep.T = [2020-03-15, 2020-03-16] ~ run.start
          formulas.f = "time > 2020-03-15" ~ run.start
          run.at = "15/03/2020" ~ looks like a date
          run.at = "3/15/20" ~ looks like a date
          run.at = "1/2/20" ~ looks like a date
          run.at = 2020-03 ~ looks like a date
          parameters.day = 2020/3/15 ~ looks like a date
          parameters.day = 15-03-2020 ~ looks like a date
          run.start = 2020-01-01, run.every = 2020-01-08 ~ takes no date
          run.start = 2020-01-01, run.at = 2019-12-31 ~ before the run's start
          run.start = 2020-01-01, run.at = 2020-02-30 ~ no day of the calendar
          run.start = 2020-01-01, run.at = 20200315 ~ looks like a date
          run.start = 01/02/2020 ~ ambiguous
          patches = [{ where = 3, initial.X = 1 }] ~ "patch == 3"
          patches = [{ where = 1, initial.X = 1 }] ~ "patch == 1"
          patches = [{ where = source, initial.X = 1 }] ~ "patch == source"
          patches = [{ where = "patch == 1 || 2", initial.X = 1 }] ~ a number is no condition
          interventions = [{ at = 1, where = 0, set.X = 1 }] ~ no condition
          interventions = [{ when = 50, set.X = 1 }] ~ times go in at
          interventions = [{ when = T, set.X = 1 }] ~ times go in at
          outcomes = [{ when = 100 }] ~ no condition
          formulas.f = "1 && X > 2" ~ a number is no condition
          formulas.f = "!time > 10" ~ !(a > b)
          formulas.f = "k * !X + 1 == 10" ~ !(a > b)
          formulas.f = "on && !(X) > 1" ~ !(a > b)
          formulas.f = "min(X, 2,500)" ~ 2,500 would be several numbers
          formulas.f = "max(X,1,000)" ~ several numbers
          formulas.f = "X // 2" ~ floor(a / b)
          formulas.f = "X % 2" ~ mod(a, b)
          formulas.f = "LOG(X)" ~ log10(x)
          initial.X = T // 2 ~ s.conf:3: // starts a comment
          initial.X = 100 // (k + T) ~ // starts a comment
          sweep.T = [1,000, 2,500] ~ 1,000 would be several numbers
          sweep.T = [0,1, 0,2] ~ a decimal takes a point
          sweep.T = [500, 2,500] ~ 2,500 would be
          sweep.T = [1-10] ~ write a range as in
          reactions = [] ~ s.conf:3: reactions is given twice, so the value on line 2
          initial { X = 1, X = 2 } ~ X is given twice
          initial.X = 1, initial.X = 2 ~ initial.X is given twice
          movement { X = 1 }, movement = 2 ~ movement is given twice
          interventions = [{ at = 1, set.X = 1 } { at = 2, set.X = 2 }] ~ at is given twice
          observables.all = X, interventions = [{ when = "all > 5", set.k = 0 }] ~ sees one patch at a time
          reactions += { equation = "0 -> X", name = a, rate = "1 / abs(time - 5)" } ~ at time 5
          reactions += { equation = "X -> 2 X", rate = "1e-6 / (T - time)^2" } ~ at time 30
                    interventions = [{ at = 1, only = "patch == 0", set.X = 0 }] ~ choose patches with where
          outcomes = [{ when = "X > 1", only = false }] ~ combinations of indices
          seed = 1 ~ it belongs in run
          run.time = 3 ~ expected one of start, until
          reactions += { equation = "2 X -> 0", rate = "k * X * (X - 1) / 2" } ~ write propensity
          species += S, reactions += { equation = "S + X -> 2 X", rate = "k * S * X / T" } ~ write propensity
          species += S, formulas.f = "k * X", reactions += { equation = "S + X -> 0", rate = "S * f + T * X * S" } ~ write propensity
          """)
  void isRefused(String line, String cause) {
    assertThatThrownBy(() -> load(CLOCK + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.every = \"1/24/60\", parameters.a = \"2020 - 3 - 15\", parameters.b = \"1/365/24\", parameters.c = 1e-3-12",
        "description = \"from 15/03/2020 to 2020-04-01\"",
        "patches = [{ where = on, initial.X = 1 }, { where = \"!(patch > 0) && on\", initial.X = 2 }]",
        "formulas { f = \"(!X) > 0\", g = \"!on * k\", h = \"k > !X\", i = \"!on || X > 1\", j = \"max(!on, k) > 0\" }",
        "formulas { f = \"if(X > 0, 1,0)\", g = \"max(X,0,500)\" }",
        "parameters.a = 5 // per day",
        "parameters.a = 5 // a",
        "parameters.a = 5 // days",
        "initial.X = 100, reactions += { equation = \"0 -> X\", name = a, propensity = \"1 / abs(5 * X - time)\" }",
        "reactions += { equation = \"0 -> X\", name = a, rate = \"1 / abs(T - time)\" }, interventions = [{ at = 4, set.T = 1000 }]",
        "space.size = [100,100], sweep.T = [1,2,3,100], sweep.k = [0.5,0.25, 1]",
        "parameters { T = 5 }, run { until = 5 }, run.seed = 1, run { every = 1 }",
        "reactions = null, reactions = [], species = [X, Y], time-unit = days",
        "reactions += { equation = \"X -> 0\", rate = \"k * X\" }",
        "reactions += { equation = \"X -> 0\", rate = \"1 / abs(time - 5)\" }",
        "reactions += { equation = \"X -> 2 X\", rate = \"1 / sqrt(abs(time - 5)) + sin(time - 7) / (time - 7) + 1 / abs(400 - time)\" }",
        "run.rare = false, space.size = [3]"
      })
  void isAccepted(String line) {
    assertThat(load(CLOCK + line).species()).contains("X");
  }

  @Test
  void anIncludeIsOverriddenOnlyFromBelow() throws IOException {
    Files.writeString(dir.resolve("model.conf"), CLOCK);
    assertThat(
            ScenarioLoader.load(
                    Cli.write(dir, "include \"model.conf\"\nreactions = [], run.until = 3"),
                    List.of("run.until=4"))
                .until())
        .isEqualTo(4);
    assertThatThrownBy(
            () ->
                ScenarioLoader.load(
                    Cli.write(dir, "parameters.T = 3\ninclude \"model.conf\""), List.of()))
        .hasMessageContaining(":1: parameters.T would be overridden");
  }

  /** Whatever the layout, a text is refused just when a key comes twice between the same braces. */
  @Test
  void keysAreFoundInAnyLayout() {
    Random random = new Random(3);
    List<String> values =
        List.of("%d", "\"%d } # //\"", "[%d, {a = 1, b {}}]", "\"\"\"a\n = %d\"\"\"", "x %d y");
    for (int trial = 0; trial < 500; trial++) {
      StringBuilder text = new StringBuilder("block {");
      List<Integer> keys = random.ints(1 + random.nextInt(4), 0, 6).boxed().toList();
      for (int i = 0; i < keys.size(); i++) {
        text.append(
                List.of("k%d = ", "\"k%d\":", "k%d\n= ")
                    .get(random.nextInt(3))
                    .formatted(keys.get(i)))
            .append(values.get(random.nextInt(values.size())).formatted(i))
            .append(List.of(", ", "\n", " # k1 = {\n", ",\n\n").get(random.nextInt(4)));
      }
      InputProblems problems = new InputProblems(true);
      new HoconReader(problems)
          .read("s", text + "}", new InputFolder.InMemory(Map.of()), List.of());
      assertThat(problems.doubts().isEmpty())
          .as("%s", text)
          .isEqualTo(Set.copyOf(keys).size() == keys.size());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "northing, '', 24",
    "Y, '', 24",
    "y, '', 30",
    "northing, 'columns { x = easting, y = northing }', 30"
  })
  void onlyAColumnOfThatVeryNameReplacesAParameter(String heading, String columns, double total)
      throws IOException {
    Files.writeString(
        dir.resolve("sites.csv"), "patch,easting," + heading + "\nA,0,0\nB,1,10\nC,2,20\n");
    String scenario =
        CLOCK
            + "parameters { y = 8, k = y }, run.until = 1, space { lattice = points, table = sites.csv, "
            + columns
            + " }";
    assertThat(last(scenario, "X")).isCloseTo(total, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A / B > 10 | true",
        "ratio > 10 | true",
        "B / B != 1 | false",
        "!(B / B > 0) | false",
        "!(share > 0) | false",
        "B / B | false"
      })
  void infinityComparesAndAnUndefinedValueMeetsNoCondition(String condition, boolean holds) {
    String scenario =
        "species = [A, B], initial.A = 1, observables { ratio = \"A / B\", share = \"B / B\" }, run.until = 1\n";
    Path run = Cli.simulate(dir, scenario + "outcomes = [{ when = \"" + condition + "\" }]");
    assertThat(Cli.table(run, "outcomes").get(0).number("count")).isEqualTo(holds ? 1 : 0);
  }

  @Test
  void tooManyTrialsAreRefused() {
    String scenario =
        """
        indices.i { from = 1, to = 500 }, species = ["X[i]"], invasion.types = ["X[i]"]
        parameters.b = 1, sweep.b { from = 1, to = 2, steps = 10000 }
        """;
    assertThatThrownBy(() -> load(scenario)).hasMessageContaining("limit of 5000000 trials");
  }

  @Test
  void rareTakesAFlagBesideASpace() {
    assertThat(
            load("species = [A, B], invasion { types = [A, B], burn-in = 1 }, space.size = [3], run.rare = true")
                .run()
                .plan()
                .rare())
        .isPresent();
  }
}
