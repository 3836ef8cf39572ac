package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.interventions.Forcing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;

/**
 * A reaction of a patch or of the environment, as splitting watches it. Under {@code run.rare}
 * their rates are the model's last measures.
 *
 * @param change by species, and for the environment by the complement of its own
 * @param rate a patch's part of its total rate
 */
public record Jump(String name, Map<Integer, Integer> change, Expression rate) {
  /** All but those that involve neighbours. */
  public static List<Jump> of(PopulationModel population, Forcing forcing) {
    List<Jump> jumps = new ArrayList<>();
    if (population instanceof ReactionNetwork network) {
      network.reactions().stream()
          .filter(
              one ->
                  one.across().isEmpty()
                      && !one.propensity().readsNeighbours()
                      && !one.propensity().readsLink())
          .forEach(
              one -> jumps.add(new Jump(one.name(), change(one, species -> species), rate(one))));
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
                                  one.name(),
                                  change(one, species -> ~species),
                                  Operator.IF.of(
                                      Operator.EQUAL.of(
                                          Expression.Place.PATCH, Expression.Constant.ZERO),
                                      rate,
                                      Expression.Constant.ZERO)));
                        }));
    return jumps;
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
