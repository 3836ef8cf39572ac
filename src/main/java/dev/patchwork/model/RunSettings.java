package dev.patchwork.model;

import java.util.List;
import java.util.OptionalDouble;

/**
 * The {@code run} block, in the scenario's time unit.
 *
 * @param until infinite when only outcomes end a replicate
 * @param maxCount the most of one species that one patch may hold
 * @param tolerance the relative change that a leap may hide
 */
public record RunSettings(
    double until,
    OptionalDouble every,
    List<Double> at,
    Method method,
    Algorithm algorithm,
    OptionalDouble window,
    long replicates,
    OptionalDouble precision,
    long seed,
    double maxCount,
    double tolerance,
    ExperimentPlan plan) {
  /**
   * The hop probability, or the changes of what movement reads, that a window may hold without a
   * warning.
   */
  public static final double SAFE_PER_WINDOW = 0.25;

  /** Whether the user asks for totals between the start and the end. */
  public boolean sampled() {
    return plan.rare().isEmpty() && (every.isPresent() || !at.isEmpty());
  }

  /** Whether a trial may end before its last replicate. */
  public boolean stopsEarly() {
    return precision.isPresent() || plan.relativePrecision().isPresent();
  }

  public RunSettings with(Method otherMethod, Algorithm otherAlgorithm, double otherMaxCount) {
    return new RunSettings(
        until,
        every,
        at,
        otherMethod,
        otherAlgorithm,
        window,
        replicates,
        precision,
        seed,
        otherMaxCount,
        tolerance,
        plan);
  }
}
