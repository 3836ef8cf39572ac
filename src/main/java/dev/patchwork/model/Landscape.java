package dev.patchwork.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;

/**
 * What a scenario knows of its space besides the patches and links.
 *
 * @param weights present if they are a formula
 * @param labels the column name of the patch table, if it has one
 * @param edgeParameter the parameter that holds each patch's {@link Space#lost}, if a rate reads it
 * @param rowsLeftOut of the tables, for being incomplete
 */
public record Landscape(
    Optional<LinkWeights> weights,
    List<String> labels,
    OptionalInt edgeParameter,
    int rowsLeftOut) {
  public static final Landscape PLAIN =
      new Landscape(Optional.empty(), List.of(), OptionalInt.empty(), 0);

  public boolean isNamed(Space space, int patch, String name) {
    return space.name(patch).equals(name) || (!labels.isEmpty() && labels.get(patch).equals(name));
  }

  /** The parameters whose value in a patch follows from its links. */
  Map<Integer, IntToDoubleFunction> measured(Space space) {
    return edgeParameter.isPresent() ? Map.of(edgeParameter.getAsInt(), space::lost) : Map.of();
  }
}
