package dev.patchwork.scenario;

import dev.patchwork.model.Lottery;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.input.Folder;
import dev.patchwork.scenario.input.Hocon;
import dev.patchwork.scenario.input.Node;
import dev.patchwork.scenario.input.Problems;
import java.util.List;
import java.util.Map;

/** A time on the command line, written as in a scenario. */
public final class TimeOption {
  private TimeOption() {}

  public static double parse(String option, String text, Scenario scenario) {
    Problems problems = new Problems();
    String unit = scenario.timeUnit().isEmpty() ? "" : "time-unit = " + scenario.timeUnit();
    Node root = new Hocon(problems).read(option, unit, new Folder.InMemory(Map.of()), List.of());
    Times times = new Times(root.get("time-unit"), scenario.population() instanceof Lottery);
    double time = times.instant(root.with("time", text).get("time"));
    problems.throwIfAny();
    return time;
  }
}
