package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.List;

/**
 * A change from outside. All values come from the state before it; thinning follows setting.
 *
 * @param where a condition on a patch's place and parameters
 * @param keep each individual's probability of surviving, by species
 */
public record Intervention(
    String name, Trigger trigger, Expression where, List<Assignment> set, List<Assignment> keep) {

  public sealed interface Trigger {}

  /** At each of these ascending times. */
  public record At(List<Double> times) implements Trigger {}

  /** At first, first + interval, and so on. */
  public record Every(double first, double interval) implements Trigger {}

  /**
   * Whenever a condition on a patch's counts and parameters turns true.
   *
   * @param atStart whether being true at time 0 counts as turning true
   */
  public record When(Expression condition, boolean atStart) implements Trigger {}
}
