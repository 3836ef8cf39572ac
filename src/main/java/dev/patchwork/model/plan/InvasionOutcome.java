package dev.patchwork.model.plan;

import java.util.List;

/**
 * How an invasion's replicate ends, in the order of its outcomes. The last two end it before any
 * mutant has arrived.
 */
public enum InvasionOutcome {
  LOST("lost"),
  FIXED("fixed"),
  NO_RESIDENT("resident died out"),
  NO_PATCH("no patch for the mutant");

  /** How many of them, from the first, follow an arrival. */
  public static final int ARRIVED = 2;

  private final String label;

  InvasionOutcome(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** Those that a scenario's invasions can have. */
  public static List<InvasionOutcome> of(Scenario scenario) {
    return List.of(values())
        .subList(
            0,
            scenario
                .run()
                .plan()
                .arrival()
                .map(
                    arrival ->
                        arrival.where().isPresent()
                                || (arrival.replaces() && !scenario.method().wholeCounts())
                            ? 4
                            : 3)
                .orElse(2));
  }
}
