package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;

/**
 * Compares estimates with expected values within four standard errors: one false alarm in 16,000.
 */
public final class Statistics {
  private static final double ERRORS = 4;

  private Statistics() {}

  /** Checks a species' mean in a row of summary.csv, given the true variance. */
  public static void assertMean(Row row, String species, double mean, double variance) {
    assertThat(row.number(species + "_mean"))
        .as("%s", row)
        .isCloseTo(mean, within(ERRORS * Math.sqrt(variance / row.number("runs"))));
  }

  /** Checks the probability in a row of outcomes.csv or invasion.csv. */
  public static void assertProbability(Row row, double p) {
    assertNear(row.number("probability"), p, Math.sqrt(p * (1 - p) / row.number("runs")));
  }

  public static void assertNear(double estimate, double expected, double standardError) {
    assertThat(estimate).isCloseTo(expected, within(ERRORS * standardError + 1e-12));
  }

  public static Row last(Path folder, String table) {
    List<Row> rows = Cli.table(folder, table);
    return rows.get(rows.size() - 1);
  }
}
