package dev.patchwork.model;

import java.util.Set;

/**
 * What shared code may know of a method.
 *
 * @param key as written in a scenario, for messages and records
 */
public record MethodTraits(String key, Set<Has> all) {
  /**
   * The deterministic limit of reactions, which theory and the report ask for whatever the method.
   */
  public static final MethodTraits RATE_EQUATIONS = new MethodTraits("ode", Has.RATE_EQUATIONS);

  public enum Has {
    WHOLE_COUNTS,
    NOISE,
    EVENTS,
    WINDOW,
    LEAPS,
    FIXED_STEPS,
    RATE_EQUATIONS,
    GENERATIONS
  }

  public MethodTraits(String key, Has... all) {
    this(key, Set.of(all));
  }

  public boolean wholeCounts() {
    return all.contains(Has.WHOLE_COUNTS);
  }

  /** Whether the method itself draws random numbers. */
  public boolean hasNoise() {
    return all.contains(Has.NOISE);
  }

  /** Whether counts change by events that can be recorded, and not continuously. */
  public boolean hasEvents() {
    return all.contains(Has.EVENTS);
  }

  /** Whether migrants move, and neighbours are read, once in each {@code run.window}. */
  public boolean hasWindow() {
    return all.contains(Has.WINDOW);
  }

  /** Whether many events fire at once, so that a sample can fall inside a step. */
  public boolean leaps() {
    return all.contains(Has.LEAPS);
  }

  /** Whether no state lasts between its last step and a timed intervention. */
  public boolean hasFixedSteps() {
    return all.contains(Has.FIXED_STEPS);
  }

  /** Whether it solves the rate equations: one coupled system, which cannot be cut into blocks. */
  public boolean isRateEquations() {
    return all.contains(Has.RATE_EQUATIONS);
  }

  /** Whether it serves the lottery, and not reactions. */
  public boolean inGenerations() {
    return all.contains(Has.GENERATIONS);
  }

  /** Whether all events of all patches happen one by one, each at its own time. */
  public boolean isEventByEvent() {
    return hasEvents() && !hasWindow() && !inGenerations();
  }

  public double largestCount() {
    return isRateEquations() ? Double.MAX_VALUE : 0x1p53;
  }
}
