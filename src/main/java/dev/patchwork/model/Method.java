package dev.patchwork.model;

import java.util.Locale;

/** How a scenario is simulated. The last three are for the lottery, which also has EXACT. */
public enum Method {
  EXACT,
  SPLIT,
  LEAP,
  SDE,
  ODE,
  EXPECTED,
  MEAN_FIELD,
  CLASSIC;

  /** As written in a scenario. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean wholeCounts() {
    return this == EXACT || this == SPLIT || this == LEAP;
  }

  /** Whether migrants move, and neighbours are read, once in each {@code run.window}. */
  public boolean hasWindow() {
    return this == SPLIT || this == LEAP || this == SDE;
  }
}
