package dev.patchwork.dynamics;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A patch's state that an intervention replaced at the instant at which it arose.
 *
 * @param stage orders the interventions of one instant, in the same way in every patch
 * @param judged whether outcomes are judged at this stage
 * @param difference its counts minus those after all the instant's interventions
 * @param interventions how many were applied from this state on
 */
public record ReplacedState(
    int stage, boolean judged, int patch, double[] difference, int interventions) {

  /**
   * For each judged stage in turn, the states of the patches that changed at it or later, in order
   * of patch.
   */
  public static List<List<ReplacedState>> byStage(List<ReplacedState> all) {
    return all.stream()
        .filter(ReplacedState::judged)
        .map(ReplacedState::stage)
        .distinct()
        .sorted()
        .map(
            stage -> {
              Map<Integer, ReplacedState> states = new TreeMap<>();
              all.stream()
                  .filter(state -> state.stage >= stage)
                  .forEach(
                      state ->
                          states.merge(state.patch, state, (a, b) -> a.stage < b.stage ? a : b));
              return List.copyOf(states.values());
            })
        .toList();
  }

  /** The stage of one of the lists of {@link #byStage}. */
  public static int stage(List<ReplacedState> states) {
    return states.stream().mapToInt(ReplacedState::stage).min().orElseThrow();
  }
}
