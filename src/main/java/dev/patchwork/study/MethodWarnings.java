package dev.patchwork.study;

import dev.patchwork.dynamics.ExchangeWarnings;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.forecast.Lookahead;
import dev.patchwork.dynamics.forecast.MethodSteps;
import dev.patchwork.dynamics.methods.Methods;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Where a run's method may not suit it, as far as that shows beforehand. */
public record MethodWarnings(Trials run) implements Lookahead {
  /** One sentence each. */
  public List<String> all() {
    List<String> warnings = new ArrayList<>();
    Model model = model();
    if (model.method().hasWindow() && model.numerics().window().isPresent()) {
      warnings.addAll(ExchangeWarnings.of(model));
    }
    boolean landsAtRandom = !run.scenario().invasion().isEmpty() && model.space().patches() > 1;
    if (!model.method().hasNoise()
        && run.scenario().run().replicates() > 1
        && !model.hasOutsideChance()
        && !landsAtRandom) {
      warnings.add(
          "method "
              + model.method().key()
              + " is deterministic, so all replicates are the same and their probabilities and intervals say nothing about chance; set run.replicates = 1, or run.method = exact");
    }
    warnings.addAll(Methods.of(model).warnings(this));
    return warnings;
  }

  @Override
  public Model model() {
    return run.scenario().model();
  }

  @Override
  public List<Definition> outcomes() {
    return run.scenario().outcomes();
  }

  @Override
  public int trials() {
    return run.count();
  }

  @Override
  public TrialSetup setup(int trial) {
    return run.setup(trial);
  }

  @Override
  public Optional<String> stepError(Function<TrialSetup, MethodSteps> steps) {
    return StepErrorWarning.of(run, steps);
  }
}
