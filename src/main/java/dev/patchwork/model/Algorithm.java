package dev.patchwork.model;

import java.util.Locale;

/** How events are sampled one by one. Both ways are exact, with different random streams. */
public enum Algorithm {
  DIRECT,
  REJECTION;

  /** As written in a scenario. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
