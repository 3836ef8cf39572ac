package dev.patchwork.model.interventions;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Assignment;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A change from outside. All values come from the state before it; thinning follows setting.
 *
 * @param where a condition on a patch's place and parameters
 * @param keep each individual's probability of surviving, by species
 * @param computed what the trigger comes from, if a time is a formula
 */
public record Intervention(
    String name,
    Trigger trigger,
    Expression where,
    List<Assignment> set,
    List<Assignment> keep,
    Optional<ComputedTimes> computed) {

  /** With the times that these parameters give. */
  public Intervention at(double[] parameters) {
    return computed
        .map(times -> new Intervention(name, times.trigger(parameters), where, set, keep, computed))
        .orElse(this);
  }

  /** The condition of a {@link When}, or nothing. */
  public Stream<Expression> condition() {
    return trigger instanceof When when ? Stream.of(when.condition) : Stream.empty();
  }

  /**
   * What a {@link When} does that holds at time 0: nothing, fire in its place in the list, or fire
   * ahead of all timed ones.
   */
  public enum AtStart {
    NOTHING,
    IN_PLACE,
    FIRST
  }

  public sealed interface Trigger {}

  /** At each of these ascending times. */
  public record At(List<Double> times) implements Trigger {}

  /** At first, first + interval, and so on. */
  public record Every(double first, double interval) implements Trigger {}

  /** Whenever a condition on a patch's counts and parameters turns true. */
  public record When(Expression condition, AtStart atStart) implements Trigger {}
}
