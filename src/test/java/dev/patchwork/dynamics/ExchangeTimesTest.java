package dev.patchwork.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.Results;
import dev.patchwork.Statistics;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExchangeTimesTest {
  private static final String SEASON =
      """
      species = [N], reactions = [], parameters { open = 0, m = "2 * open" }
      space { size = [2], boundary = reflecting }, movement.N = m
      patches = [{ where = "patch == 0", initial.N = 1e6 }]
      interventions = [
        { at = 0.302, every = 1, set.open = 1 }, { at = 0.304, every = 1, set.open = 0 }
      ]
      run { method = split, window = 0.1, until = 10, seed = 1 }
      """;

  @TempDir Path dir;

  /**
   * Ten hops with probability p each leave (1 − (1 − 2p)^10) / 2 across; the truth is 0.4% less.
   */
  @ParameterizedTest
  @ValueSource(strings = {"split", "sde"})
  void aSeasonShorterThanTheWindowMovesItsShare(String method) {
    Path run = Cli.simulate(dir, SEASON, "run.method=" + method);
    double share = (1 - Math.pow(1 - 2 * 0.004, 10)) / 2;
    assertThat(Statistics.last(run, "patches").number("N"))
        .isCloseTo(1e6 * share, within(4 * Math.sqrt(1e6 * share * (1 - share))));
    assertThat(Results.open(run).warnings()).isEmpty();
  }

  @Test
  void thePartsOfTheWindowsCoverTimeOnceAndHoldNoChangeOfMovement() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 50; i++) {
      Scenario scenario =
          load(
              "interventions=[{at=%de-2, every=%de-3, set.open=1}]"
                  .formatted(random.nextInt(100), 1 + random.nextInt(500)));
      ExchangeTimes exchanges = ExchangeTimes.of(scenario.model());
      InterventionTimes changes = new InterventionTimes(scenario.model());
      double covered = 0;
      for (double time = exchanges.after(0); time < 3; time = exchanges.after(time)) {
        double length = exchanges.length(time);
        assertThat(exchanges.contains(time)).isTrue();
        assertThat(time).isCloseTo(covered + length / 2, within(1e-9));
        assertThat(changes.after(covered + 1e-9)).isGreaterThan(covered + length - 1e-9);
        covered += length;
      }
      assertThat(covered).isGreaterThan(2.85);
    }
  }

  @Test
  void changesAtTheEdgesOfWindowsLeaveTheExchangesAlone() {
    ExchangeTimes exchanges =
        ExchangeTimes.of(load("interventions=[{every=0.3, set.open=1}]").model());

    assertThat(exchanges.after(0.3)).isEqualTo(0.35);
    assertThat(exchanges.length(0.35)).isEqualTo(0.1);
  }

  @Test
  void whatCannotCutAWindowIsWarnedOf() {
    assertThat(
            ExchangeWarnings.of(
                load("interventions=[{name=flee, when=\"N > 5\", set.open=1}]").model()))
        .singleElement()
        .asString()
        .contains("'flee'");
    assertThat(
            ExchangeWarnings.of(
                load("interventions=[{at=0.3, set.N=9}, {at=0.34, set.N=0}]").model()))
        .singleElement()
        .asString()
        .contains("0.3 and 0.34");
    assertThat(ExchangeWarnings.of(load("interventions=[{every=0.1, keep.N=0.5}]").model()))
        .isEmpty();
  }

  private static Scenario load(String setting) {
    return Layered.load("test", new ScenarioSource(SEASON, Map.of()), List.of(setting));
  }
}
