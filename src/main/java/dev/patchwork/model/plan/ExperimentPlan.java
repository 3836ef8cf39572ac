package dev.patchwork.model.plan;

import java.util.Optional;
import java.util.OptionalDouble;

/** How replicates are begun, stopped and shared out, where that is not the plain way. */
public record ExperimentPlan(
    Optional<MutantArrival> arrival,
    Optional<RareEvent> rare,
    OptionalDouble relativePrecision,
    Optional<Part> part) {

  /** Whether a replicate is made of several stretches, each with outcomes of its own. */
  public boolean hasStages() {
    return arrival.isPresent() || rare.isPresent();
  }

  public boolean burnsIn() {
    return arrival.filter(mutant -> mutant.time() > 0).isPresent();
  }
}
