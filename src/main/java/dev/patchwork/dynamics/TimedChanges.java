package dev.patchwork.dynamics;

/**
 * What happens to all patches at a set time.
 *
 * @param interventions those that are due, in the scenario's order
 * @param environment its new counts, which come first; empty if it stays as it is
 * @param firstTransfer with {@code endTransfer}, the rows of the transfers, which are made ahead of
 *     both
 * @param sentTo the patch where the interventions apply whatever their where says, or −1
 */
public record TimedChanges(
    int[] interventions, double[] environment, int firstTransfer, int endTransfer, int sentTo) {
  public static final TimedChanges NONE = of(new int[0]);

  public TimedChanges(int[] interventions, double[] environment) {
    this(interventions, environment, 0, 0, -1);
  }

  public static TimedChanges in(int patch, int intervention) {
    return new TimedChanges(new int[] {intervention}, new double[0], 0, 0, patch);
  }

  public static TimedChanges of(int[] interventions) {
    return new TimedChanges(interventions, new double[0]);
  }

  public boolean any() {
    return concernsAll() || hasTransfers();
  }

  /** Whether there is more than transfers. */
  public boolean concernsAll() {
    return interventions.length > 0 || environment.length > 0;
  }

  public boolean hasTransfers() {
    return endTransfer > firstTransfer;
  }
}
