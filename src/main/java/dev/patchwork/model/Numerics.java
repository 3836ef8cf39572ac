package dev.patchwork.model;

import dev.patchwork.model.MethodTraits.Has;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How a model is simulated, in its time unit. All of it can change a result.
 *
 * @param until infinite when only outcomes end a replicate
 * @param maxCount the most of one species that one patch may hold
 * @param window the longest step
 * @param tolerance the relative error that steps may cause
 * @param exactSteps why the method takes exact steps in place of its own
 */
public record Numerics(
    MethodTraits method,
    Algorithm algorithm,
    double until,
    OptionalDouble window,
    double maxCount,
    double tolerance,
    Optional<String> exactSteps) {

  public Numerics with(MethodTraits otherMethod, Algorithm otherAlgorithm, double otherMaxCount) {
    return new Numerics(
        otherMethod, otherAlgorithm, until, window, otherMaxCount, tolerance, exactSteps);
  }

  /** With the method's name, and the traits of one that goes event by event. */
  public Numerics inExactSteps(String cause) {
    MethodTraits exact = new MethodTraits(method.key(), Has.WHOLE_COUNTS, Has.NOISE, Has.EVENTS);
    return new Numerics(exact, algorithm, until, window, maxCount, tolerance, Optional.of(cause));
  }
}
