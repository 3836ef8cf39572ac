package dev.patchwork.theory;

import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.theory.SpatialCompetition.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The full account of one sweep point, in words and small tables. */
final class TheoryText {
  private static final int SHARES = 10;

  /** From here on the errors of the reduction are worth a warning. */
  private static final double NOTABLE_STRAIN = 0.1;

  private final Scenario scenario;
  private final List<String> lines = new ArrayList<>();

  private TheoryText(Scenario scenario) {
    this.scenario = scenario;
  }

  static List<String> of(Scenario scenario, PointModel pointModel, List<PairResult> verdicts) {
    TheoryText account = new TheoryText(scenario);
    try {
      RepresentativePatch habitat = SpatialCompetition.habitat(pointModel);
      account.residents(habitat);
      for (PairResult verdict : verdicts) {
        account.pair(habitat, verdict);
      }
      if (verdicts.size() > 1) {
        account.rankings(verdicts);
      }
    } catch (BrokenAssumption e) {
      return List.of("Theory does not apply: " + e.reason() + ".");
    }
    return account.lines;
  }

  private void residents(RepresentativePatch habitat) {
    lines.add("Stationary states of one patch");
    if (!scenario.model().interventions().isEmpty()) {
      lines.add(
          "  Warning: the interventions are left out, so a type may never live at this state.");
    }
    for (int type : scenario.invasion()) {
      try {
        RepresentativePatch.Stationary found = habitat.resident(type);
        String counts =
            IntStream.concat(IntStream.of(type), IntStream.of(habitat.environment()))
                .mapToObj(s -> habitat.name(s) + " = " + TextTable.brief(found.state()[s]))
                .collect(Collectors.joining(", "));
        String stability =
            Double.isInfinite(found.relaxation())
                ? "fixed by conservation"
                : "stable, with relaxation rate " + TextTable.brief(found.relaxation()) + perTime();
        lines.add("  " + habitat.name(type) + " alone: " + counts + "; " + stability);
      } catch (BrokenAssumption e) {
        lines.add("  " + e.reason());
      }
    }
  }

  private String perTime() {
    return scenario.timeUnit().isEmpty() ? "" : " per " + scenario.timeUnit().replaceAll("s$", "");
  }

  private void pair(RepresentativePatch habitat, PairResult verdict) throws BrokenAssumption {
    lines.add("");
    lines.add(verdict.name(verdict.first()) + " against " + verdict.name(verdict.second()));
    if (verdict.contest().isEmpty()) {
      lines.add("  Theory does not apply: " + verdict.note() + ".");
      return;
    }
    DiffusionReduction reduction = verdict.contest().get().reduction();
    manifold(habitat, reduction);
    lines.add("");
    double own = habitat.initial(verdict.first());
    double share = own / (own + habitat.initial(verdict.second()));
    if (share > 0 && share < 1 && scenario.space().patches() == 1) {
      lines.add(
          "  From the initial share of "
              + TextTable.brief(share)
              + ", "
              + verdict.name(verdict.first())
              + " wins with probability "
              + TextTable.brief(reduction.fixation(verdict.first(), share))
              + ".");
    }
    lines.add("  Deterministically, " + deterministic(verdict, reduction) + ".");
    stochastic(verdict, Setting.ONE_PATCH);
    if (verdict.spatial()) {
      stochastic(verdict, Setting.ALL_PATCHES);
    } else if (!verdict.note().isEmpty()) {
      lines.add("  The theory for several patches does not apply: " + verdict.note() + ".");
    }
    if (reduction.strain() > NOTABLE_STRAIN) {
      lines.add(
          "  These figures are rough: the types' growth differs by up to "
              + Math.round(100 * reduction.strain())
              + "%, and the reduction takes that to be small.");
    }
  }

  private void manifold(RepresentativePatch habitat, DiffusionReduction reduction)
      throws BrokenAssumption {
    String name = habitat.name(reduction.first());
    int[] shown =
        IntStream.concat(
                IntStream.of(reduction.first(), reduction.second()),
                IntStream.of(habitat.environment()))
            .toArray();
    List<String> header = new ArrayList<>(List.of("share of " + name));
    IntStream.of(shown).mapToObj(habitat::name).forEach(header::add);
    List<List<String>> rows = new ArrayList<>();
    rows.add(TextTable.join(header, "deterministic", "noise-induced", "P(" + name + " wins)"));
    for (int i = 0; i <= SHARES; i++) {
      double share = (double) i / SHARES;
      DiffusionReduction.Point point = reduction.at(share);
      DoubleStream counts = IntStream.of(shown).mapToDouble(s -> point.state()[s]);
      double wins = reduction.fixation(reduction.first(), share);
      rows.add(
          DoubleStream.concat(
                  DoubleStream.concat(DoubleStream.of(share), counts),
                  DoubleStream.of(point.deterministic(), point.noise(), wins))
              .mapToObj(TextTable::brief)
              .toList());
    }
    lines.add(
        "  The slow manifold, and the drift of "
            + name
            + " along it in individuals"
            + (perTime().isEmpty() ? " per unit of time" : perTime())
            + ":");
    lines.addAll(TextTable.align(rows));
  }

  private static String deterministic(PairResult verdict, DiffusionReduction reduction) {
    if (verdict.deterministicWinner() >= 0) {
      return verdict.deterministicallyFitter() + " is fitter";
    }
    if (!reduction.gains(verdict.first())) {
      return "the types are neutral";
    }
    boolean mutual =
        reduction.growth(verdict.first()) > 0 && reduction.growth(verdict.second()) > 0;
    return mutual ? "the types coexist: each grows while rare" : "the result depends on the start";
  }

  private void stochastic(PairResult verdict, Setting setting) {
    String reversal = verdict.reversed(setting) ? ": noise reverses selection." : ".";
    lines.add(
        "  Stochastically, "
            + setting.words(scenario)
            + ", "
            + verdict.fitter(setting)
            + " is fitter"
            + reversal);
    for (int mutant : new int[] {verdict.first(), verdict.second()}) {
      lines.add(
          "    One "
              + verdict.name(mutant)
              + " takes over from "
              + verdict.name(verdict.other(mutant))
              + " with probability "
              + TextTable.brief(verdict.invasion(mutant, setting))
              + ".");
    }
  }

  private void rankings(List<PairResult> verdicts) {
    lines.add("");
    lines.add("Ranking, fittest first");
    lines.add("  deterministically: " + TypeRanking.deterministic(verdicts));
    for (Setting setting : NetworkTheory.settings(scenario)) {
      lines.add("  " + setting.words(scenario) + ": " + TypeRanking.stochastic(verdicts, setting));
    }
  }
}
