package dev.patchwork.model;

import java.util.List;

/**
 * Species that change by reactions in continuous time.
 *
 * @param signed whether amounts may fall below zero, as SBML allows in the deterministic limit
 */
public record ReactionNetwork(
    List<String> species, List<Reaction> reactions, List<Definition> derived, boolean signed)
    implements PopulationModel {}
