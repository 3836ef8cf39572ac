package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.forecast.Lookahead;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;
import dev.patchwork.model.Model;
import dev.patchwork.model.interventions.Intervention;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The chemical Langevin equations, in steps of a window. */
public final class LangevinMethod implements Method {
  @Override
  public MethodTraits traits() {
    return new MethodTraits("sde", Has.NOISE, Has.WINDOW, Has.FIXED_STEPS);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return new LangevinDynamics(setup);
  }

  @Override
  public List<String> warnings(Lookahead ahead) {
    Model model = ahead.model();
    List<String> warnings = new ArrayList<>();
    if (model.interventions().stream()
        .anyMatch(one -> one.trigger() instanceof Intervention.When)) {
      warnings.add(
          "sde judges a when only once a window, so it fires a little late, which may shift what follows by much more; check the result with a smaller run.window");
    }
    // One average patch says little where patches act on each other.
    if (model.neighbourhood().isEmpty() && model.forcing().transfers().isEmpty()) {
      IntStream.range(0, ahead.trials())
          .mapToObj(trial -> new ValidityForecast(ahead.setup(trial), ahead.trials()).warning())
          .flatMap(Optional::stream)
          .findFirst()
          .ifPresent(warnings::add);
    }
    ahead.stepError(LangevinSteps::new).ifPresent(warnings::add);
    return warnings;
  }
}
