package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.load;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.RegularTimes;
import dev.patchwork.scenario.formulas.TimeOption;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Times that are equal as written are equal in the run. */
class TimesTest {
  private static final List<String> UNITS = List.of("ms", "s", "min", "h", "d", "w", "y");
  private static final long[] MILLISECONDS = {
    1, 1000, 60_000, 3_600_000, 86_400_000, 604_800_000, 31_557_600_000L
  };
  private static final String CULL =
      """
      time-unit = days
      species = [X]
      space.size = [2]
      movement.X = 1
      initial.X = 100
      interventions = [{ at = 300 minutes, keep.X = 0 }]
      output.patches-every = 20 minutes
      run { until = 6 hours, every = 1 hour, window = 40 minutes, seed = 1 }
      """;

  @TempDir Path dir;

  @Test
  void sumsMeetTheSameTimeWrittenInAnotherUnit() {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      int unit = random.nextInt(UNITS.size());
      BigDecimal amount = BigDecimal.valueOf(1 + random.nextInt(999), random.nextInt(3));
      BigDecimal interval = amount.multiply(BigDecimal.valueOf(MILLISECONDS[unit]));
      long offset = random.nextInt(100);
      int count = 1 + random.nextInt(trial % 2 == 0 ? 30 : 3000);
      BigDecimal sum = interval.multiply(BigDecimal.valueOf(count));
      String every = amount + " " + UNITS.get(unit);
      String text =
          BASE
              + "time-unit = %s\nrun { every = %s, until = %s ms }\n"
                  .formatted(UNITS.get(random.nextInt(UNITS.size())), every, sum)
              + "interventions = [{ at = %d min, every = %s, set.X = 1 }, { at = %s ms, set.X = 2 }]"
                  .formatted(offset, every, sum.add(BigDecimal.valueOf(offset * 60_000)));
      Scenario scenario = load(text);
      double step = scenario.run().every().orElseThrow();
      double until = scenario.until();
      assertThat(new RegularTimes(0, step).at(count)).as(text).isEqualTo(until);
      assertThat(new RegularTimes(0, step).countUpTo(until)).as(text).isEqualTo(count + 1);
      String middle = sum.add(interval.divide(BigDecimal.valueOf(2))) + " ms";
      assertThat(new RegularTimes(step / 2, step).at(count))
          .as(text)
          .isEqualTo(TimeOption.parse("--until", middle, scenario.timeAxis(), false));
      double once = new InterventionTimes(scenario.model().interventions().subList(1, 2)).after(0);
      assertThat(new InterventionTimes(scenario.model()).due(once)).as(text).containsExactly(0, 1);
    }
  }

  @Test
  void timesWithoutConversionAreSummedInDecimal() {
    Random random = new Random(2);
    for (int trial = 0; trial < 200; trial++) {
      double step = (1 + random.nextInt(99_999)) / 100_000.0;
      BigDecimal written = new BigDecimal(NumberText.exact(step));
      RegularTimes ticks = new RegularTimes(0, step);
      for (long index : new long[] {3, 24, random.nextInt(1000), 1L << random.nextInt(50)}) {
        assertThat(ticks.at(index))
            .isEqualTo(written.multiply(BigDecimal.valueOf(index)).doubleValue());
      }
    }
  }

  @Test
  void longSumsOfFractionsAreRoundedOnce() {
    assertThat(new RegularTimes(0, 5.0 / 24).at(24L << 48)).isEqualTo(5 * 0x1p48);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void aSampleShowsTheInterventionAtItsTime(String method) {
    Path folder = Cli.simulate(dir, CULL, "run.method=" + method);
    assertHours(folder, 6);
    assertThat(Cli.table(folder, "patches")).hasSize(2 * 19);
    Cli.run("resume", folder, "--until", "660 minutes").succeeded();
    assertHours(folder, 11);
    assertThat(Cli.table(folder, "patches")).hasSize(2 * 34);
  }

  private static void assertHours(Path folder, int last) {
    List<Row> rows = Cli.table(folder, "totals");
    assertThat(rows).hasSize(last + 1);
    for (int hour = 0; hour <= last; hour++) {
      assertThat(rows.get(hour).number("time")).isEqualTo(hour / 24.0);
      assertThat(Math.round(rows.get(hour).number("X"))).isEqualTo(hour < 5 ? 200 : 0);
    }
  }
}
