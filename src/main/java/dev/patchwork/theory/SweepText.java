package dev.patchwork.theory;

import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.SpatialCompetition.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** A sweep for the terminal: a line for each point and pair, with each note spelled out once. */
final class SweepText {
  private final Scenario scenario;
  private final List<Setting> settings;
  private final List<List<String>> pairs = new ArrayList<>();
  private final List<List<String>> rankings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  SweepText(Scenario scenario) {
    this.scenario = scenario;
    settings = NetworkTheory.settings(scenario);
    List<String> header = new ArrayList<>(scenario.sweptNames());
    List<String> ranked = new ArrayList<>(TextTable.join(header, "deterministically"));
    header.addAll(List.of("A", "B", "deterministic"));
    for (Setting setting : settings) {
      header.addAll(List.of(setting.key(), "A invades", "B invades"));
      ranked.add(setting.words(scenario));
    }
    pairs.add(TextTable.join(header, "note"));
    rankings.add(ranked);
  }

  void add(int point, List<PairResult> verdicts) {
    List<String> swept =
        DoubleStream.of(scenario.sweep().at(point)).mapToObj(TextTable::brief).toList();
    for (PairResult verdict : verdicts) {
      List<String> row = new ArrayList<>(swept);
      row.add(verdict.name(verdict.first()));
      row.add(verdict.name(verdict.second()));
      row.add(orDash(verdict.deterministicallyFitter()));
      for (Setting setting : settings) {
        row.add(orDash(verdict.fitter(setting)) + (verdict.reversed(setting) ? " (reversed)" : ""));
        row.add(TextTable.brief(verdict.invasion(verdict.first(), setting)));
        row.add(TextTable.brief(verdict.invasion(verdict.second(), setting)));
      }
      if (!verdict.note().isEmpty() && !notes.contains(verdict.note())) {
        notes.add(verdict.note());
      }
      row.add(verdict.note().isEmpty() ? "" : "[" + (notes.indexOf(verdict.note()) + 1) + "]");
      pairs.add(row);
    }
    List<String> ranked =
        new ArrayList<>(TextTable.join(swept, TypeRanking.deterministic(verdicts)));
    settings.forEach(setting -> ranked.add(TypeRanking.stochastic(verdicts, setting)));
    rankings.add(ranked);
  }

  private static String orDash(String cell) {
    return cell.isEmpty() ? "-" : cell;
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    lines.add("The fitter of types A and B, and the probability that one mutant takes over");
    lines.addAll(TextTable.align(pairs));
    for (int i = 0; i < notes.size(); i++) {
      lines.add("[" + (i + 1) + "] Theory does not apply: " + notes.get(i) + ".");
    }
    if (scenario.invasion().size() > 2) {
      lines.add("");
      lines.add("Ranking, fittest first");
      lines.addAll(TextTable.align(rankings));
    }
    return lines;
  }
}
