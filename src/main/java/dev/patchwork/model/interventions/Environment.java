package dev.patchwork.model.interventions;

import dev.patchwork.model.ReactionNetwork;
import java.util.List;

/**
 * One random process for each replicate, which all patches read and none changes.
 *
 * @param parameters for each of its species, the parameter by which patches read it. That one's
 *     definition gives its count at time 0
 * @param network its reactions, whose slots are its own species
 */
public record Environment(List<Integer> parameters, ReactionNetwork network) {}
