package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.stream.Stream;

/** What lives in every patch. */
public sealed interface PopulationModel permits ReactionNetwork, Lottery {
  List<String> species();

  /** Quantities that are computed from a patch's state and reported as further columns. */
  List<Definition> derived();

  /** The rates, or a lottery's numbers. */
  Stream<Expression> formulas();

  /** Whether time passes in whole generations. */
  default boolean inGenerations() {
    return false;
  }

  /** Whether amounts may fall below 0. */
  default boolean signed() {
    return false;
  }
}
