package dev.patchwork.model.interventions;

import dev.patchwork.model.time.Series;
import java.util.List;
import java.util.Optional;

/** What acts on all patches from outside, beside the interventions. */
public record Forcing(
    List<Series> series, Optional<Environment> environment, Optional<Transfers> transfers) {
  /** With the series alone. */
  public Forcing onlySeries() {
    return new Forcing(series, Optional.empty(), Optional.empty());
  }

  /** The parameters that stand for the environment's species. */
  public List<Integer> environmentParameters() {
    return environment.map(Environment::parameters).orElse(List.of());
  }
}
