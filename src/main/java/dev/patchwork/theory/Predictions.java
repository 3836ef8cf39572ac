package dev.patchwork.theory;

import dev.patchwork.model.Space;
import dev.patchwork.model.World;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Single predictions about two of a scenario's invasion types; empty where theory does not hold.
 */
public final class Predictions {
  private Predictions() {}

  /** The probability that one mutant takes over: φ in one patch, and Π on a regular graph. */
  public static OptionalDouble invasion(World world, int mutant, int resident) {
    Space space = world.scenario().space();
    return contest(world, mutant, resident).stream()
        .filter(
            contest ->
                space.patches() == 1
                    || (contest.obstacle().isEmpty() && Links.irregularity(space).isEmpty()))
        .mapToDouble(contest -> StrictMath.exp(contest.logInvasion(mutant, space.patches())))
        .findAny();
  }

  /** Points {n1, n2} of one patch's slow manifold, from the second type alone to the first. */
  public static List<double[]> manifold(World world, int first, int second) {
    return contest(world, first, second).map(c -> c.reduction().curve()).orElse(List.of());
  }

  /**
   * The logarithm of the ratio of two types' invasion probabilities: positive where the first is
   * the fitter, and zero on the critical line.
   *
   * @param spatial false for one well-mixed patch; true for the limit of rare migration on as many
   *     patches as the scenario has, whether or not its movement is near that limit
   */
  public static OptionalDouble advantage(World world, int first, int second, boolean spatial) {
    Contest.Setting setting = spatial ? Contest.Setting.ALL_PATCHES : Contest.Setting.ONE_PATCH;
    return contest(world, first, second).stream()
        .mapToDouble(contest -> contest.advantage(first, setting))
        .filter(Double::isFinite)
        .findAny();
  }

  private static Optional<Contest> contest(World world, int first, int second) {
    try {
      return Optional.of(new Contest(Contest.habitat(world), first, second));
    } catch (Inapplicable e) {
      return Optional.empty();
    }
  }
}
