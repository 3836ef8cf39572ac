package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** What a method may learn of a run before that starts. */
public interface Lookahead {
  Model model();

  List<Definition> outcomes();

  int trials();

  /** With typical values for whatever is drawn. */
  TrialSetup setup(int trial);

  /** Says so if steps of this kind would miss too much. */
  Optional<String> stepError(Function<TrialSetup, MethodSteps> steps);
}
