package dev.patchwork.contract.reference;

import java.util.List;
import java.util.Optional;

/** When an intervention happens. A time's value is in ticks of the {@link TimeScale}. */
public sealed interface Occasion {
  record Listed(List<Term> times) implements Occasion {}

  record Repeated(Optional<Term> first, Term interval) implements Occasion {}

  record Crossing(Threshold threshold) implements Occasion {}
}
