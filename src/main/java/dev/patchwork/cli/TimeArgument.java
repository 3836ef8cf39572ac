package dev.patchwork.cli;

import dev.patchwork.results.outline.Outline;
import dev.patchwork.scenario.TimeOption;

/** A time on the command line, in a stored run's unit. */
final class TimeArgument {
  private TimeArgument() {}

  static double parse(String option, String text, Outline outline) {
    return TimeOption.parse(option, text, outline.timing().axis(), outline.sampler().lottery());
  }
}
