package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Species that change by reactions in continuous time.
 *
 * @param signed whether amounts may fall below zero, as SBML allows in the deterministic limit
 * @param computed by their places, the reactions whose coefficients are formulas
 */
public record ReactionNetwork(
    List<String> species,
    List<Reaction> reactions,
    List<Definition> derived,
    boolean signed,
    Map<Integer, ReactionTemplate> computed)
    implements PopulationModel {
  /** With the coefficients that these parameters give. */
  ReactionNetwork at(double[] parameters) {
    List<Reaction> present = new ArrayList<>(reactions);
    computed.forEach((place, template) -> present.set(place, template.reaction(parameters)));
    return new ReactionNetwork(species, List.copyOf(present), derived, signed, computed);
  }

  @Override
  public Stream<Expression> formulas() {
    return reactions.stream().map(Reaction::propensity);
  }

  public ReactionNetwork with(List<Reaction> others) {
    return new ReactionNetwork(species, List.copyOf(others), derived, signed, computed);
  }
}
