package dev.patchwork.model.plan;

import java.util.List;
import java.util.OptionalDouble;

/**
 * What the {@code run} block says of replicates and samples. The rest of it is the model's {@link
 * Numerics}.
 */
public record RunSettings(
    OptionalDouble every,
    List<Double> at,
    long replicates,
    OptionalDouble precision,
    long seed,
    ExperimentPlan plan) {

  /** Whether the user asks for totals between the start and the end. */
  public boolean sampled() {
    return plan.rare().isEmpty() && (every.isPresent() || !at.isEmpty());
  }

  /** Whether a trial may end before its last replicate. */
  public boolean stopsEarly() {
    return precision.isPresent() || plan.relativePrecision().isPresent();
  }
}
