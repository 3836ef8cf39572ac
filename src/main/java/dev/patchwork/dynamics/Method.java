package dev.patchwork.dynamics;

import dev.patchwork.dynamics.forecast.Lookahead;
import dev.patchwork.model.Definition;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import java.util.List;

/** A way to simulate a model. {@code Methods} lists them all. */
public interface Method {
  MethodTraits traits();

  Dynamics compile(TrialSetup setup);

  /** Whether it can be advised for a model with these outcomes. */
  default boolean suits(Model model, List<Definition> outcomes) {
    return true;
  }

  /** Where it may not suit a run, one sentence each. */
  default List<String> warnings(Lookahead ahead) {
    return List.of();
  }
}
