package dev.patchwork.theory;

import dev.patchwork.model.Scenario;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;

/** Orders types by their contests in pairs, which need not give an order. */
final class Ranking {
  static final String UNKNOWN = "unknown";

  private Ranking() {}

  static String deterministic(List<Verdict> verdicts) {
    return verdicts.stream().anyMatch(verdict -> verdict.contest().isEmpty())
        ? UNKNOWN
        : of(verdicts, Verdict::deterministicWinner);
  }

  static String stochastic(List<Verdict> verdicts, Contest.Setting setting) {
    return verdicts.stream().anyMatch(verdict -> verdict.fitter(setting).isEmpty())
        ? UNKNOWN
        : of(verdicts, verdict -> verdict.winner(setting));
  }

  /** Such as "X > Y ~ U", where neither of Y and U is fitter; or the wins, if no order fits. */
  private static String of(List<Verdict> verdicts, ToIntFunction<Verdict> winner) {
    Scenario scenario = verdicts.get(0).scenario();
    int[] wins = new int[scenario.species().size()];
    verdicts.stream().mapToInt(winner).filter(type -> type >= 0).forEach(type -> wins[type]++);
    boolean ordered = true;
    StringJoiner results = new StringJoiner(", ", "no order (", ")");
    for (Verdict verdict : verdicts) {
      int won = winner.applyAsInt(verdict);
      int ahead = won < 0 ? verdict.first() : won;
      int behind = verdict.other(ahead);
      ordered &= won < 0 ? wins[ahead] == wins[behind] : wins[ahead] > wins[behind];
      results.add(verdict.name(ahead) + (won < 0 ? " ~ " : " > ") + verdict.name(behind));
    }
    List<Integer> order =
        scenario.invasion().stream().sorted(Comparator.comparingInt(type -> -wins[type])).toList();
    StringBuilder text = new StringBuilder(scenario.species().get(order.get(0)));
    for (int i = 1; i < order.size(); i++) {
      text.append(wins[order.get(i)] == wins[order.get(i - 1)] ? " ~ " : " > ");
      text.append(scenario.species().get(order.get(i)));
    }
    return ordered ? text.toString() : results.toString();
  }
}
