package dev.patchwork.model;

import java.util.List;

/** What lives in every patch. */
public sealed interface PopulationModel permits ReactionNetwork, Lottery {
  List<String> species();

  /** Quantities that are computed from a patch's state and reported as further columns. */
  List<Definition> derived();
}
