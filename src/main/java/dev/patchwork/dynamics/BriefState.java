package dev.patchwork.dynamics;

/**
 * A patch's state that interventions replaced at the instant at which it arose.
 *
 * @param stage 0 for the state before all of the instant's interventions, and 1 for that between
 *     the last timed one and the conditional ones that it set off
 * @param difference its counts minus those after the interventions
 * @param interventions how many were applied to it
 */
public record BriefState(int stage, int patch, double[] difference, int interventions) {
  public static final int STAGES = 2;
}
