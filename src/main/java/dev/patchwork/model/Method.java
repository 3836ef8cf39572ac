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

  /** Whether counts change by events that can be recorded, and not continuously. */
  public boolean hasEvents() {
    return this != SDE && this != ODE;
  }

  /** Whether all patches are one coupled system, which cannot be cut into blocks. */
  public boolean isOneSystem() {
    return this == ODE;
  }

  /** Whether many events fire at once, so that a sample can fall inside a step. */
  public boolean leaps() {
    return this == LEAP;
  }

  /**
   * Whether it advances in steps, so that no state lasts between the last one and a timed
   * intervention.
   */
  public boolean hasFixedSteps() {
    return this == SDE;
  }

  public double largestCount() {
    return this == ODE ? Double.MAX_VALUE : 0x1p53;
  }

  /** Whether the method itself draws random numbers. */
  public boolean hasNoise() {
    return wholeCounts() || this == SDE;
  }
}
