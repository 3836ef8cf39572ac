package dev.patchwork.model;

import java.util.OptionalDouble;

/**
 * How a model is simulated, in its time unit. All of it can change a result.
 *
 * @param until infinite when only outcomes end a replicate
 * @param maxCount the most of one species that one patch may hold
 * @param tolerance the relative change that a leap may hide
 */
public record Numerics(
    MethodTraits method,
    Algorithm algorithm,
    double until,
    OptionalDouble window,
    double maxCount,
    double tolerance) {
  /**
   * The hop probability, or the changes of what movement reads, that a window may hold without a
   * warning.
   */
  public static final double SAFE_PER_WINDOW = 0.25;

  public Numerics with(MethodTraits otherMethod, Algorithm otherAlgorithm, double otherMaxCount) {
    return new Numerics(otherMethod, otherAlgorithm, until, window, otherMaxCount, tolerance);
  }
}
