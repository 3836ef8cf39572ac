package dev.patchwork.model;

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
    Method method,
    Algorithm algorithm,
    OptionalDouble window,
    long replicates,
    OptionalDouble precision,
    long seed,
    double maxCount,
    double tolerance) {
  public RunSettings with(Method otherMethod, Algorithm otherAlgorithm, double otherMaxCount) {
    return new RunSettings(
        until,
        every,
        otherMethod,
        otherAlgorithm,
        window,
        replicates,
        precision,
        seed,
        otherMaxCount,
        tolerance);
  }
}
