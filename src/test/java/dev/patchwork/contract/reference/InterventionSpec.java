package dev.patchwork.contract.reference;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** An intervention. Its maps are sorted, so that a seed always gives the same text. */
public record InterventionSpec(
    Occasion occasion, Optional<Term> where, Map<String, Term> set, Map<String, Term> keep) {
  public InterventionSpec {
    set = new TreeMap<>(set);
    keep = new TreeMap<>(keep);
  }

  public static InterventionSpec setting(Occasion occasion, Map<String, Term> set) {
    return new InterventionSpec(occasion, Optional.empty(), set, Map.of());
  }

  public static InterventionSpec keeping(Occasion occasion, Map<String, Term> keep) {
    return new InterventionSpec(occasion, Optional.empty(), Map.of(), keep);
  }

  public InterventionSpec only(Term place) {
    return new InterventionSpec(occasion, Optional.of(place), set, keep);
  }

  public boolean isConditional() {
    return occasion instanceof Occasion.Crossing;
  }

  boolean appliesTo(NamedValues patch) {
    return where.isEmpty() || where.get().of(patch) != 0;
  }
}
