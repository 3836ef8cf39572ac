package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A reaction. It cannot fire where one of its changes would make a count negative.
 *
 * @param equation as shown to users
 * @param changes the net change of each species that has one
 * @param propensity the whole rate law, also for mass action
 * @param limit the rate law at large counts: mass action's C(n, k) becomes n^k / k!
 * @param across present if it acts on each link: its changes at the other end
 */
public record Reaction(
    String name,
    String equation,
    List<Change> changes,
    Expression propensity,
    Expression limit,
    Optional<List<Change>> across) {

  /** Within one patch. */
  public Reaction(
      String name, String equation, List<Change> changes, Expression propensity, Expression limit) {
    this(name, equation, changes, propensity, limit, Optional.empty());
  }

  public record Change(int species, int amount) {
    /** Each species followed by its amount, for hot loops. */
    public static int[] pairs(List<Change> changes) {
      return changes.stream().flatMapToInt(c -> IntStream.of(c.species, c.amount)).toArray();
    }
  }
}
