package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.model.Model;
import java.util.Optional;

/** Migrants that move once a window, between patches whose reactions are exact. */
public record MigrantSteps(double window, int order) implements MethodSteps {
  /** The forecast sees an error in movement only where it can follow every link. */
  public static Optional<String> warning(Lookahead ahead) {
    Model model = ahead.model();
    return model.couplesPatches() && model.space().patches() <= PatchKind.MOST_LINKED
        ? ahead.stepError(
            setup ->
                new MigrantSteps(
                    model.numerics().window().orElseThrow(),
                    ExchangeTimes.hopsTwice(model, ahead.outcomes()) ? 2 : 1))
        : Optional.empty();
  }

  @Override
  public double hopWindow() {
    return order == 1 ? window : 0;
  }

  @Override
  public double splitWindow() {
    return order == 2 ? window : 0;
  }

  @Override
  public double length(double[] state, double time) {
    return 0;
  }

  @Override
  public double exactBelow() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public Setting setting() {
    return new Setting("window", "long", window);
  }
}
