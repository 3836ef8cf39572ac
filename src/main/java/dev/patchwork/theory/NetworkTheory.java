package dev.patchwork.theory;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.SpatialCompetition.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Everything that the slow-manifold reduction says about a scenario's invasion types. */
public final class NetworkTheory {
  private NetworkTheory() {}

  /**
   * The predictions at each sweep point, or the values of a parameter at which the fitter type
   * changes.
   *
   * @throws InputException if the scenario has no invasion types, or not that parameter
   */
  public static TheoryOutput of(Scenario scenario, Optional<String> criticalParameter) {
    if (scenario.invasion().size() < 2) {
      throw new InputException(
          scenario.species().size() < 2
              ? "theory compares competing types, and this model has only one species"
              : "theory compares competing types, so name them: invasion.types = [X, Y]");
    }
    Optional<String> irregularity = GraphShape.irregularity(scenario.space());
    return criticalParameter
        .map(name -> new CriticalValues(scenario, name, irregularity).findings())
        .orElseGet(() -> predictions(scenario, irregularity));
  }

  /** Each two of the invasion types, once. */
  static List<int[]> pairs(Scenario scenario) {
    List<int[]> pairs = new ArrayList<>();
    List<Integer> types = scenario.invasion();
    for (int i = 0; i < types.size(); i++) {
      for (int j = i + 1; j < types.size(); j++) {
        pairs.add(new int[] {types.get(i), types.get(j)});
      }
    }
    return pairs;
  }

  static List<Setting> settings(Scenario scenario) {
    return scenario.space().patches() == 1
        ? List.of(Setting.ONE_PATCH)
        : List.of(Setting.ONE_PATCH, Setting.ALL_PATCHES);
  }

  private static TheoryOutput predictions(Scenario scenario, Optional<String> irregularity) {
    List<List<String>> rows = new ArrayList<>();
    List<String> account = List.of();
    SweepText overview = new SweepText(scenario);
    for (int point = 0; point < scenario.sweep().points(); point++) {
      PointModel pointModel = scenario.at(point);
      List<PairResult> verdicts =
          pairs(scenario).stream()
              .map(p -> PairResult.of(pointModel, p[0], p[1], irregularity))
              .toList();
      List<String> swept =
          DoubleStream.of(scenario.sweep().at(point)).mapToObj(NumberText::exact).toList();
      for (PairResult verdict : verdicts) {
        rows.add(row(swept, verdict, verdict.first()));
        rows.add(row(swept, verdict, verdict.second()));
      }
      if (scenario.sweep().points() == 1) {
        account = TheoryText.of(scenario, pointModel, verdicts);
      } else {
        overview.add(point, verdicts);
      }
    }
    List<String> header =
        TextTable.join(
            scenario.sweptNames(),
            "mutant",
            "resident",
            "probability",
            "patch_probability",
            "resident_count",
            "growth_rate",
            "fitter",
            "patch_fitter",
            "deterministic_fitter",
            "note");
    return new TheoryOutput(account.isEmpty() ? overview.lines() : account, header, rows);
  }

  private static List<String> row(List<String> swept, PairResult verdict, int mutant) {
    int resident = verdict.other(mutant);
    Optional<DiffusionReduction> reduction = verdict.contest().map(SpatialCompetition::reduction);
    return TextTable.join(
        swept,
        verdict.name(mutant),
        verdict.name(resident),
        TextTable.cell(verdict.invasion(mutant, Setting.ALL_PATCHES)),
        TextTable.cell(verdict.invasion(mutant, Setting.ONE_PATCH)),
        reduction.map(r -> TextTable.cell(r.alone(resident)[resident])).orElse(""),
        reduction.map(r -> TextTable.cell(r.growth(mutant))).orElse(""),
        verdict.fitter(Setting.ALL_PATCHES),
        verdict.fitter(Setting.ONE_PATCH),
        verdict.deterministicallyFitter(),
        verdict.note());
  }
}
