package dev.patchwork.theory;

import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import java.util.Optional;

/**
 * What theory says about a pair at one sweep point.
 *
 * @param contest empty if the reduction does not hold
 * @param spatial whether the scenario has several patches and the rare-migration formulas hold
 * @param note the assumption that is broken, or empty
 */
record PairResult(
    Model model,
    int first,
    int second,
    Optional<SpatialCompetition> contest,
    boolean spatial,
    String note) {
  static final String NEITHER = "neither";

  /** Given why the scenario's space is no regular graph, if it is not. */
  static PairResult of(
      PointModel pointModel, int first, int second, Optional<String> irregularity) {
    Model model = pointModel.model();
    try {
      SpatialCompetition contest =
          new SpatialCompetition(SpatialCompetition.habitat(pointModel), first, second);
      boolean several = model.space().patches() > 1;
      String note = several ? irregularity.or(contest::obstacle).orElse("") : "";
      return new PairResult(
          model, first, second, Optional.of(contest), several && note.isEmpty(), note);
    } catch (BrokenAssumption e) {
      return new PairResult(model, first, second, Optional.empty(), false, e.reason());
    }
  }

  String name(int species) {
    return model.species().get(species);
  }

  int other(int type) {
    return type == first ? second : first;
  }

  /** The first type's advantage, or NaN where theory gives none. */
  double advantage(SpatialCompetition.Setting setting) {
    boolean holds =
        setting == SpatialCompetition.Setting.ONE_PATCH || spatial || model.space().patches() == 1;
    double advantage = holds ? contest.map(c -> c.advantage(first, setting)).orElse(Double.NaN) : 0;
    return holds && Double.isFinite(advantage) ? advantage : Double.NaN;
  }

  /** The fitter type's index, or −1 for a tie or where theory does not say. */
  int winner(SpatialCompetition.Setting setting) {
    double advantage = advantage(setting);
    return advantage > SpatialCompetition.TIE
        ? first
        : advantage < -SpatialCompetition.TIE ? second : -1;
  }

  /** The type whose share only grows in the deterministic limit, or −1. */
  int deterministicWinner() {
    return contest
        .map(SpatialCompetition::reduction)
        .map(r -> r.gains(first) == r.gains(second) ? -1 : r.gains(first) ? first : second)
        .orElse(-1);
  }

  /** Whether the deterministic limit's winner loses in a setting. */
  boolean reversed(SpatialCompetition.Setting setting) {
    return deterministicWinner() >= 0 && winner(setting) == other(deterministicWinner());
  }

  /** A table's cell: the fitter type, "neither", or nothing where theory does not say. */
  String fitter(SpatialCompetition.Setting setting) {
    return Double.isNaN(advantage(setting)) ? "" : label(winner(setting));
  }

  String deterministicallyFitter() {
    return contest.isEmpty() ? "" : label(deterministicWinner());
  }

  private String label(int winner) {
    return winner < 0 ? NEITHER : name(winner);
  }

  /** φ or Π, or NaN where theory gives none. */
  double invasion(int mutant, SpatialCompetition.Setting setting) {
    int patches = setting == SpatialCompetition.Setting.ONE_PATCH ? 1 : model.space().patches();
    return contest
        .filter(unused -> patches == 1 || spatial)
        .map(found -> StrictMath.exp(found.logInvasion(mutant, patches)))
        .orElse(Double.NaN);
  }
}
