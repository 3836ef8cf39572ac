package dev.patchwork.dynamics;

/**
 * What happens to all patches at a set time.
 *
 * @param interventions those that are due, in the scenario's order
 * @param environment its new counts, which come first; empty if it stays as it is
 */
public record TimedChanges(int[] interventions, double[] environment) {
  public static final TimedChanges NONE = of(new int[0]);

  public static TimedChanges of(int[] interventions) {
    return new TimedChanges(interventions, new double[0]);
  }

  public boolean any() {
    return interventions.length > 0 || environment.length > 0;
  }
}
