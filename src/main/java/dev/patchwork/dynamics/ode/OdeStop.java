package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.RunFailure;
import java.util.List;

/**
 * What happens between two spans of an {@link OdeTrajectory}: interventions, outcomes and faults.
 */
final class OdeStop {
  /** A count that would reach zero within this share of the time so far is not merely decaying. */
  private static final double IMMINENT = 1e-6;

  private final PointModel pointModel;
  private final double[] states;
  private final RateEquations equations;
  private final ConditionCrossings conditions;
  private final OdeInterventions interventions;
  private final OdeWarnings warnings;

  OdeStop(
      TrialSetup setup,
      long key,
      double[] states,
      RateEquations equations,
      ConditionCrossings conditions,
      OdeWarnings warnings) {
    this.states = states;
    this.equations = equations;
    this.conditions = conditions;
    this.warnings = warnings;
    pointModel = setup.pointModel();
    interventions = new OdeInterventions(setup, key, states, conditions, equations.scales());
  }

  /** Changes the counts, given those of an instant earlier, and returns the outcome or −1. */
  int settle(double time, TimedChanges due, double[] before, double[] counts) {
    double[] reached = counts.clone();
    equations.load(before, conditions::isMortal);
    double[] earlier = states.clone();
    equations.load(counts, conditions::isMortal);
    // An outcome that the flow itself meets comes before the interventions of that instant.
    int met = time > 0 ? conditions.outcomeAtMeeting(earlier, states) : -1;
    if (met < 0 && !due.any() && time > 0 && !conditions.firesAtMeeting(earlier, states)) {
      met = conditions.outcome(states);
    }
    boolean acted = met >= 0;
    if (!acted) {
      acted = interventions.apply(due, time, earlier, counts);
      met = briefOutcome(time, counts, conditions.outcome(states));
    } else if (due.any()) {
      // Timed interventions still apply, unless they would undo the outcome.
      double[] meeting = states.clone();
      interventions.apply(due, time, earlier, counts);
      if (conditions.outcome(states) != met) {
        System.arraycopy(meeting, 0, states, 0, states.length);
        System.arraycopy(reached, 0, counts, 0, counts.length);
      }
    }
    conditions.remember(states);
    if (acted && !due.any()) {
      noteExtinctions(time, reached);
    }
    equations.load(counts, met < 0 ? s -> false : conditions::isMortal);
    equations.distrust(true);
    PatchFault fault = met < 0 ? equations.fault(time) : null;
    if (fault != null) {
      throw new RunFailure(fault.message());
    }
    return met;
  }

  /** Goes back to a state between the interventions, if that met another outcome than this. */
  private int briefOutcome(double time, double[] counts, int lasting) {
    int species = equations.scales().species();
    for (List<ReplacedState> brief :
        ReplacedState.byStage(interventions.replacedStates().at(time))) {
      double[] then = states.clone();
      for (ReplacedState state : brief) {
        for (int s = 0; s < species; s++) {
          then[state.patch() * pointModel.width() + s] += state.difference()[s];
        }
      }
      // The flow's own state has been judged, at the threshold and not a hair beyond it.
      int met = ReplacedState.stage(brief) > 1 ? conditions.outcome(then) : -1;
      if (met >= 0) {
        if (met != lasting) {
          interventions.replacedStates().restore(time, ReplacedState.stage(brief));
          brief.forEach(
              state ->
                  System.arraycopy(
                      states,
                      state.patch() * pointModel.width(),
                      counts,
                      state.patch() * species,
                      species));
        }
        return met;
      }
    }
    return lasting;
  }

  private void noteExtinctions(double time, double[] reached) {
    int species = equations.scales().species();
    for (int i = 0; i < reached.length; i++) {
      double extinct = equations.scales().extinct(i % species);
      if (conditions.isMortal(i % species) && reached[i] <= extinct && reached[i] > extinct / 2) {
        double[] change = new double[reached.length];
        equations.derive(reached, change);
        if (change[i] < 0 && reached[i] > -change[i] * IMMINENT * time) {
          warnings.extinction(i % species, i / species, time, reached[i]);
        }
        return;
      }
    }
  }
}
