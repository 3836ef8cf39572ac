package dev.patchwork.theory;

import dev.patchwork.model.PointModel;
import dev.patchwork.model.space.Space;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Single predictions about two of a scenario's invasion types; empty where theory does not hold.
 */
public final class InvasionPredictions {
  private InvasionPredictions() {}

  /** The probability that one mutant takes over: φ in one patch, and Π on a regular graph. */
  public static OptionalDouble invasion(PointModel pointModel, int mutant, int resident) {
    Space space = pointModel.model().space();
    return contest(pointModel, mutant, resident).stream()
        .filter(
            contest ->
                space.patches() == 1
                    || (contest.obstacle().isEmpty() && GraphShape.irregularity(space).isEmpty()))
        .mapToDouble(contest -> StrictMath.exp(contest.logInvasion(mutant, space.patches())))
        .findAny();
  }

  /** Points {n1, n2} of one patch's slow manifold, from the second type alone to the first. */
  public static List<double[]> manifold(PointModel pointModel, int first, int second) {
    return contest(pointModel, first, second).map(c -> c.reduction().curve()).orElse(List.of());
  }

  /**
   * The logarithm of the ratio of two types' invasion probabilities: positive where the first is
   * the fitter, and zero on the critical line.
   *
   * @param spatial false for one well-mixed patch; true for the limit of rare migration on as many
   *     patches as the scenario has, whether or not its movement is near that limit
   */
  public static OptionalDouble advantage(
      PointModel pointModel, int first, int second, boolean spatial) {
    SpatialCompetition.Setting setting =
        spatial ? SpatialCompetition.Setting.ALL_PATCHES : SpatialCompetition.Setting.ONE_PATCH;
    return contest(pointModel, first, second).stream()
        .mapToDouble(contest -> contest.advantage(first, setting))
        .filter(Double::isFinite)
        .findAny();
  }

  private static Optional<SpatialCompetition> contest(
      PointModel pointModel, int first, int second) {
    try {
      return Optional.of(
          new SpatialCompetition(SpatialCompetition.habitat(pointModel), first, second));
    } catch (BrokenAssumption e) {
      return Optional.empty();
    }
  }
}
