package dev.patchwork.dynamics.forecast;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.MethodTraits;

/**
 * How far a method's steps miss a species' count, or its standard deviation.
 *
 * @param error the logarithm of the wrong value over the right one
 * @param patch its name; empty where all are alike
 * @param extrapolated whether the time lies beyond what was followed
 */
public record StepMiss(
    double error, String species, boolean spread, String patch, double time, boolean extrapolated) {
  static final StepMiss NONE = new StepMiss(0, "", false, "", 0, false);

  /** The error as a multiple of what passes without a warning. */
  public double size() {
    return Math.abs(error) / (spread ? 0.1 : 0.05);
  }

  StepMiss orLarger(StepMiss other) {
    return other.size() > size() ? other : this;
  }

  StepMiss extrapolatedTo(double later, double largerSize) {
    return new StepMiss(Math.abs(error) * largerSize / size(), species, spread, patch, later, true);
  }

  /**
   * The error falls at least as fast as the setting, and the advice aims at half of what passes.
   */
  public String text(MethodTraits method, MethodSteps.Setting setting, String where) {
    return "run.%s is too %s for %s: %sits steps %s %s%s by %s at time %s%s; use a %s of at most %s, or method exact"
        .formatted(
            setting.name(),
            setting.tooMuch(),
            method.key(),
            spread ? "" : "even without noise, ",
            extrapolated ? "may miss" : "miss",
            spread ? "the standard deviation of " + species : species,
            patch.isEmpty() ? "" : " in patch " + patch,
            error > 1
                ? "more than 170%"
                : NumberText.rounded(100 * Math.abs(Math.expm1(error)), 2) + "%",
            NumberText.rounded(time, 3),
            where,
            setting.name(),
            NumberText.roundedDown(setting.value() / 2 / size(), 1));
  }
}
