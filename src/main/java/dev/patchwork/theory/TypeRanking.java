package dev.patchwork.theory;

import dev.patchwork.model.Model;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;

/** Orders types by their contests in pairs, which need not give an order. */
final class TypeRanking {
  static final String UNKNOWN = "unknown";

  private TypeRanking() {}

  static String deterministic(List<PairResult> verdicts) {
    return verdicts.stream().anyMatch(verdict -> verdict.contest().isEmpty())
        ? UNKNOWN
        : of(verdicts, PairResult::deterministicWinner);
  }

  static String stochastic(List<PairResult> verdicts, SpatialCompetition.Setting setting) {
    return verdicts.stream().anyMatch(verdict -> verdict.fitter(setting).isEmpty())
        ? UNKNOWN
        : of(verdicts, verdict -> verdict.winner(setting));
  }

  /** Such as "X > Y ~ U", where neither of Y and U is fitter; or the wins, if no order fits. */
  private static String of(List<PairResult> verdicts, ToIntFunction<PairResult> winner) {
    Model model = verdicts.get(0).model();
    int[] wins = new int[model.species().size()];
    verdicts.stream().mapToInt(winner).filter(type -> type >= 0).forEach(type -> wins[type]++);
    boolean ordered = true;
    StringJoiner results = new StringJoiner(", ", "no order (", ")");
    for (PairResult verdict : verdicts) {
      int won = winner.applyAsInt(verdict);
      int ahead = won < 0 ? verdict.first() : won;
      int behind = verdict.other(ahead);
      ordered &= won < 0 ? wins[ahead] == wins[behind] : wins[ahead] > wins[behind];
      results.add(verdict.name(ahead) + (won < 0 ? " ~ " : " > ") + verdict.name(behind));
    }
    List<Integer> order =
        model.types().stream().sorted(Comparator.comparingInt(type -> -wins[type])).toList();
    StringBuilder text = new StringBuilder(model.species().get(order.get(0)));
    for (int i = 1; i < order.size(); i++) {
      text.append(wins[order.get(i)] == wins[order.get(i - 1)] ? " ~ " : " > ");
      text.append(model.species().get(order.get(i)));
    }
    return ordered ? text.toString() : results.toString();
  }
}
