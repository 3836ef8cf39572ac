package dev.patchwork.scenario;

import dev.patchwork.model.Lottery;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.scenario.input.InputFolder;
import dev.patchwork.scenario.input.InputProblems;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A time on the command line, written as in a scenario. */
public final class TimeOption {
  private TimeOption() {}

  /** The length in seconds of a scenario's time-unit, if it has one that is real time. */
  public static OptionalDouble unitSeconds(ConfigNode root) {
    OptionalDouble seconds = new TimeReader(root.get("time-unit"), false).seconds();
    root.origin().problems().throwIfAny();
    return seconds;
  }

  public static double parse(String option, String text, Scenario scenario) {
    InputProblems problems = new InputProblems();
    String unit = scenario.timeUnit().isEmpty() ? "" : "time-unit = " + scenario.timeUnit();
    ConfigNode root =
        new HoconReader(problems).read(option, unit, new InputFolder.InMemory(Map.of()), List.of());
    TimeReader times =
        new TimeReader(root.get("time-unit"), scenario.population() instanceof Lottery);
    double time = times.instant(root.with("time", text).get("time"));
    problems.throwIfAny();
    return time;
  }
}
