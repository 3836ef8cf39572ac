package dev.patchwork.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.scenario.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The maps of a sweep, and their critical lines. */
class SweepFiguresTest extends BrowserCase {
  @Test
  void theHeatMapIsTheDifferenceAndTheCriticalLineIsTheorysRoot() throws IOException {
    String model = Files.readString(Path.of("scenarios/models/public-good.conf"));
    Path folder =
        open(
            model
                + """
                invasion.types = [X, Y]
                sweep { cost = [0.08, 0, 0.04], p = [5e-5, 1e-4] }
                run { replicates = 30, seed = 1 }
                """);
    List<List<String>> rows = Pages.rows(folder, "invasion.csv");
    List<List<Number>> cells = browser.points("difference", "", "heatmap", 0);
    assertThat(cells).hasSize(6);
    for (List<Number> cell : cells) {
      int point = 2 * List.of(1, 2, 0).get(cell.get(0).intValue()) + cell.get(1).intValue();
      double forth = Double.parseDouble(rows.get(2 * point).get(6));
      double back = Double.parseDouble(rows.get(2 * point + 1).get(6));
      assertThat(cell.get(2).doubleValue()).isCloseTo(forth - back, within(1e-12));
    }
    List<List<Number>> line = browser.points("difference", "Critical line", "line", 0);
    List<String> roots =
        Cli.run("theory", folder.resolve("scenario.conf"), "--critical", "cost", "--format", "csv")
            .succeeded()
            .lines()
            .filter(row -> row.contains("one-patch"))
            .toList();
    for (int rank = 0; rank < 2; rank++) {
      int y = rank;
      double critical = Double.parseDouble(roots.get(y).split(",")[5]);
      List<Number> crossing =
          line.stream().filter(point -> point.get(1).doubleValue() == y).findAny().orElseThrow();
      // The line is interpolated between cells: to a hundredth of one.
      assertThat(0.04 * crossing.get(0).doubleValue()).isCloseTo(critical, within(0.04 / 100));
    }
    assertThat(browser.find("#remarks").getText()).doesNotContain("critical line");
    browser.tryEveryChoice();
  }

  @Test
  void theCriticalLineAdmitsThatItIgnoresHowTheMutantArrives() throws IOException {
    open(
        Files.readString(Path.of("scenarios/models/public-good.conf")),
        "invasion={types=[X, Y], replace=true}",
        "sweep={cost=[0, 0.08], p=[5e-5, 1e-4]}",
        "run={replicates=2, until=1}");
    assertThat(browser.points("difference", "Critical line", "line", 0)).isNotEmpty();
    assertThat(browser.find("#remarks").getText())
        .contains("critical line", "ignores invasion.burn-in, replace and where");
  }

  /**
   * On C patches with rare migration, producers are fitter up to 2 − 1/C times the one-patch cost.
   */
  @Test
  void inSpaceTheSecondCriticalLineLiesAtTwiceTheCost() throws IOException {
    open(
        Examples.text("fig3a-rare-migration"),
        "sweep={cost={from=0, to=0.14, steps=8}, p=[5e-5, 1e-4]}",
        "run={replicates=2, until=1}");
    for (int y = 0; y < 2; y++) {
      int row = y;
      double alone =
          1e-6 / (6.94e-6 * 4) * -Math.log(1 - 1.58e-5 * (y + 1) * 5e-5 / (1e-6 * 0.002));
      Map.of("one patch", alone, "rare migration", (2 - 1 / 16.0) * alone)
          .forEach(
              (setting, cost) ->
                  assertThat(browser.points("difference", "Critical line, " + setting, "line", 0))
                      .filteredOn(point -> point.get(1).doubleValue() == row)
                      .first()
                      // The closed forms are of first order in the cost.
                      .satisfies(
                          point ->
                              assertThat(0.02 * point.get(0).doubleValue())
                                  .isCloseTo(cost, within(cost * cost / 1.5 + 0.02 * cost))));
    }
  }
}
