package dev.patchwork.scenario.formulas;

import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ValueOrigin;
import dev.patchwork.scenario.series.DateText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** A time on the command line, written as in a scenario. */
public final class TimeOption {
  private TimeOption() {}

  /** The length in seconds of a scenario's time-unit, if it has one that is real time. */
  public static OptionalDouble unitSeconds(ConfigNode root) {
    UnitOfTime unit = TimeReader.unit(root.get("time-unit"));
    root.origin().problems().throwIfAny();
    return unit == null || unit == UnitOfTime.GENERATIONS
        ? OptionalDouble.empty()
        : OptionalDouble.of(unit.in(UnitOfTime.SECONDS, 1));
  }

  /** With {@code generations}, it is a whole number. */
  public static double parse(String option, String text, TimeAxis axis, boolean generations) {
    InputProblems problems = new InputProblems();
    ConfigNode node =
        ConfigNode.ofText(
            "", new ValueOrigin(option, new InputFolder.InMemory(Map.of()), false, problems), text);
    NameScope noNames = new NameScope(List.of(), List.of(), UnitConversion.of(axis, generations));
    double time =
        new TimeReader(axis, generations, new ParameterFormulas(noNames, new ArrayList<>()))
            .instant(DateText.counted(node, axis, "its scenario gave none", true));
    problems.throwIfAny();
    return time;
  }
}
