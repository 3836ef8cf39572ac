package dev.patchwork.cli.options;

import dev.patchwork.results.outline.Outline;
import dev.patchwork.scenario.formulas.TimeOption;

/** A time on the command line, in a stored run's unit. */
public final class TimeArgument {
  private TimeArgument() {}

  public static double parse(String option, String text, Outline outline) {
    return TimeOption.parse(option, text, outline.timing().axis(), outline.sampler().lottery());
  }
}
