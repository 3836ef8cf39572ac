package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import java.util.Random;

/** One thing that a scenario can use. It joins the suite by its place in {@link Features#ALL}. */
public interface Feature {
  /** Adds this to a model, or returns false and leaves the model alone if it does not fit there. */
  boolean addTo(ModelSpec model, Random random);

  /** How often it is tried in a case that is there for another feature. */
  default double chance() {
    return 0.25;
  }

  default String label() {
    return getClass().getSimpleName();
  }
}
