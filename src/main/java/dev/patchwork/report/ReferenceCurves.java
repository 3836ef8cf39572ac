package dev.patchwork.report;

import java.util.Optional;

/**
 * The curves beside a run's results that are not in its folder. Each is empty where there is none.
 */
public interface ReferenceCurves {
  /** The deterministic limit's times, and a row of totals for each. */
  Optional<JsonObject> limit(TimeCourse course);

  /** The slow manifold's points n1, n2 in turn. */
  Optional<PackedNumbers> manifold(int trial);

  /** Each pair's advantage over a sweep of two parameters. */
  Optional<JsonObject> critical();
}
