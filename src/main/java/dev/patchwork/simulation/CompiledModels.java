package dev.patchwork.simulation;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.methods.Methods;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A model's dynamics for each goal that it is given. New values are bound into them in place, so
 * all who share it must use the same values at any one time.
 */
public final class CompiledModels {
  private static final int KEPT = 64;

  private final Model model;
  private final Execution execution;

  /** By goal, less its start. The first is the one that was used longest ago. */
  private final Map<Goal, Dynamics> known = new LinkedHashMap<>(16, 0.75f, true);

  private @Nullable Goal lastGoal;
  private @Nullable Dynamics last;

  public CompiledModels(Model model, Execution execution) {
    this.model = model;
    this.execution = execution;
  }

  public Model model() {
    return model;
  }

  /** With these values, of which NaN follows the parameter's definition. */
  @SuppressWarnings("ReferenceEquality")
  public synchronized Dynamics compiled(Goal goal, double[] values) {
    Dynamics dynamics = goal == lastGoal ? last : known.get(goal.from(Optional.empty()));
    lastGoal = null;
    if (dynamics != null && !dynamics.setup().bind(values, goal.start())) {
      known.clear();
      dynamics = null;
    }
    if (dynamics == null) {
      if (known.size() == KEPT) {
        known.remove(known.keySet().iterator().next());
      }
      dynamics =
          Methods.of(model)
              .compile(new TrialSetup(new PointModel(goal.addTo(model), values), goal, execution));
      known.put(goal.from(Optional.empty()), dynamics);
    }
    lastGoal = goal;
    last = dynamics;
    return dynamics;
  }
}
