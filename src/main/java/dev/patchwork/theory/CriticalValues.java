package dev.patchwork.theory;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InputException;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.Sweep;
import dev.patchwork.theory.SpatialCompetition.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The value of one parameter at which the fitter of each pair changes, across the other sweeps. */
final class CriticalValues {
  private final Scenario scenario;
  private final String name;
  private final int parameter;
  private final Optional<String> irregularity;
  private final List<Setting> settings;
  private final List<String> lines = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();

  CriticalValues(Scenario scenario, String name, Optional<String> irregularity) {
    this.scenario = scenario;
    this.name = name;
    this.irregularity = irregularity;
    List<String> names = scenario.parameters().stream().map(Definition::name).toList();
    parameter = names.indexOf(name);
    if (parameter < 0) {
      throw new InputException(
          "--critical: there is no parameter '"
              + name
              + "'; the scenario has "
              + (names.isEmpty() ? "none" : String.join(", ", new TreeSet<>(names))));
    }
    settings = new ArrayList<>(NetworkTheory.settings(scenario));
    settings.add(Setting.MANY_PATCHES);
  }

  TheoryOutput findings() {
    Map<Boolean, List<Sweep.Axis>> axes =
        scenario.sweep().axes().stream()
            .collect(Collectors.partitioningBy(axis -> axis.parameter() == parameter));
    Sweep others = scenario.sweep().without(parameter);
    List<String> names = scenario.sweptNames().stream().filter(n -> !n.equals(name)).toList();
    for (int point = 0; point < others.points(); point++) {
      double[] values = others.at(point);
      double[] fixed = scenario.model().undecided();
      StringBuilder place = new StringBuilder();
      for (int i = 0; i < values.length; i++) {
        fixed[others.axes().get(i).parameter()] = values[i];
        place.append(i == 0 ? " at " : ", ");
        place.append(names.get(i)).append(" = ").append(TextTable.brief(values[i]));
      }
      double start =
          axes.getOrDefault(true, List.of()).stream()
              .mapToDouble(axis -> axis.values().get(axis.values().size() / 2))
              .findAny()
              .orElseGet(() -> new PointModel(scenario.model(), fixed).parameters()[parameter]);
      List<String> swept = DoubleStream.of(values).mapToObj(NumberText::exact).toList();
      for (int[] pair : NetworkTheory.pairs(scenario)) {
        lines.add(
            scenario.species().get(pair[0])
                + " against "
                + scenario.species().get(pair[1])
                + place);
        Map<Double, PairResult> tried = new HashMap<>();
        Function<Double, PairResult> verdicts =
            value -> tried.computeIfAbsent(value, v -> verdict(fixed, v, pair));
        settings.forEach(setting -> search(swept, start, verdicts, setting));
      }
    }
    List<String> header =
        TextTable.join(
            names,
            "mutant",
            "resident",
            "setting",
            "parameter",
            "critical",
            "fitter_below",
            "note");
    return new TheoryOutput(lines, header, rows);
  }

  private PairResult verdict(double[] others, double value, int[] pair) {
    double[] fixed = others.clone();
    fixed[parameter] = value;
    return PairResult.of(new PointModel(scenario.model(), fixed), pair[0], pair[1], irregularity);
  }

  private void search(
      List<String> swept, double start, Function<Double, PairResult> verdicts, Setting setting) {
    Optional<SignChangeSearch.Root> root =
        SignChangeSearch.near(start, value -> verdicts.apply(value).advantage(setting));
    PairResult here = verdicts.apply(start);
    int below = root.map(r -> r.positiveBelow() ? here.first() : here.second()).orElse(-1);
    String note =
        root.isPresent()
            ? ""
            : Double.isNaN(here.advantage(setting)) && !here.note().isEmpty()
                ? here.note()
                : "the fitter type does not change over the values where theory holds";
    String finding =
        root.map(
                r ->
                    here.name(below)
                        + " is fitter below "
                        + name
                        + " = "
                        + TextTable.brief(r.value())
                        + ", and "
                        + here.name(here.other(below))
                        + " above")
            .orElse("no critical " + name + ", because " + note);
    lines.add("  " + setting.words(scenario) + ": " + finding);
    rows.add(
        TextTable.join(
            swept,
            here.name(here.first()),
            here.name(here.second()),
            setting.key(),
            name,
            root.map(r -> TextTable.cell(r.value())).orElse(""),
            below < 0 ? "" : here.name(below),
            note));
  }
}
