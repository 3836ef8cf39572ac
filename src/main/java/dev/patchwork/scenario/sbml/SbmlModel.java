package dev.patchwork.scenario.sbml;

import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * An SBML model in a scenario's terms.
 *
 * @param root the scenario with the model's species, reactions, parameters and initial counts
 * @param derived the formulas of the assignment rules
 * @param reversible the names of the reactions that may run backwards
 * @param computed the parameters that initial assignments compute once
 * @param integrated the variables of the rate rules, and for each whether it is a species
 * @param ids every name that the model defines
 * @param time what its formulas call the time
 * @param clock the parameter that stands for the time in triggers that also watch the state
 */
public record SbmlModel(
    ConfigNode root,
    Map<String, ConfigNode> derived,
    List<Event> events,
    Set<String> reversible,
    Set<String> computed,
    Map<String, Boolean> integrated,
    Set<String> ids,
    String time,
    String clock) {

  /**
   * An event without delay.
   *
   * @param atStart whether a trigger that is true at time 0 fires
   * @param early whether its values are those from before any simultaneous event
   * @param persistent whether it fires even if a simultaneous event makes its trigger false
   */
  public record Event(
      String name,
      ConfigNode trigger,
      ConfigNode set,
      boolean atStart,
      boolean early,
      boolean persistent) {}

  /** A scenario that names no SBML file. */
  public static SbmlModel none(ConfigNode root) {
    return new SbmlModel(root, Map.of(), List.of(), Set.of(), Set.of(), Map.of(), Set.of(), "", "");
  }
}
