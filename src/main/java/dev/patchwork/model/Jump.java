package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.interventions.Forcing;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A reaction of a patch or of the environment, or a species' hop, as splitting watches it. Under
 * {@code run.rare} their rates are the model's last measures.
 *
 * @param change by species, and for the environment by the complement of its own. A hop's key
 *     follows those of the species
 * @param rate a patch's part of its total rate, or for a hop a bound on that
 */
public record Jump(String name, Map<Integer, Integer> change, Expression rate) {
  /** All but those that involve neighbours. */
  public static List<Jump> of(
      PopulationModel population, Forcing forcing, List<Expression> movement, Space space) {
    List<Jump> jumps = new ArrayList<>();
    if (population instanceof ReactionNetwork network) {
      network.reactions().stream()
          .filter(
              one ->
                  one.across().isEmpty()
                      && !one.propensity().readsNeighbours()
                      && !one.propensity().readsLink())
          .forEach(
              one -> jumps.add(new Jump(name(one), change(one, species -> species), rate(one))));
      double outflow =
          IntStream.range(0, space.patches()).mapToDouble(space::outflow).max().orElse(0);
      for (int s = 0; s < movement.size() && outflow > 0; s++) {
        if (!movement.get(s).equals(Expression.Constant.ZERO)
            && !movement.get(s).readsNeighbours()
            && !movement.get(s).readsLink()) {
          Expression each = Operator.MULTIPLY.of(movement.get(s), new Expression.Constant(outflow));
          jumps.add(
              new Jump(
                  "the movement of " + network.species().get(s),
                  Map.of(movement.size() + s, 1),
                  Operator.MULTIPLY.of(new Expression.Slot(s), each)));
        }
      }
    }
    forcing
        .environment()
        .ifPresent(
            shared ->
                shared
                    .network()
                    .reactions()
                    .forEach(
                        one -> {
                          Expression rate =
                              rate(one)
                                  .mapLeaves(
                                      leaf ->
                                          leaf instanceof Expression.Slot slot
                                              ? new Expression.Parameter(
                                                  shared.parameters().get(slot.index()))
                                              : leaf);
                          jumps.add(
                              new Jump(
                                  name(one),
                                  change(one, species -> ~species),
                                  Operator.IF.of(
                                      Operator.EQUAL.of(
                                          Expression.Place.PATCH, Expression.Constant.ZERO),
                                      rate,
                                      Expression.Constant.ZERO)));
                        }));
    return jumps;
  }

  private static String name(Reaction reaction) {
    return "the reaction '" + reaction.name() + "'";
  }

  private static Map<Integer, Integer> change(Reaction reaction, IntUnaryOperator key) {
    return reaction.changes().stream()
        .collect(
            Collectors.toUnmodifiableMap(
                one -> key.applyAsInt(one.species()), Reaction.Change::amount));
  }

  private static Expression rate(Reaction reaction) {
    Expression rate = reaction.propensity();
    for (Reaction.Change one : reaction.changes()) {
      if (one.amount() < 0) {
        rate =
            Operator.IF.of(
                Operator.AT_LEAST.of(
                    new Expression.Slot(one.species()), new Expression.Constant(-one.amount())),
                rate,
                Expression.Constant.ZERO);
      }
    }
    return rate;
  }
}
