package dev.patchwork.theory.lottery;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Finds shares, of territories or of a population, at which something balances. */
final class ShareSolver {
  /** Stands in for a share of 0, where a rate for each adult is a limit. */
  private static final double VANISHING = 1e-18;

  private static final int EVALUATIONS = 10_000;

  private ShareSolver() {}

  /** Where a function that falls over (0, 1] crosses zero; 0 or 1 if it keeps its sign. */
  static double share(UnivariateFunction falling) {
    if (!(falling.value(VANISHING) > 0)) {
      return 0;
    }
    if (falling.value(1) >= 0) {
      return 1;
    }
    return new BrentSolver(1e-16, VANISHING * 1e-6, 0).solve(EVALUATIONS, falling, VANISHING, 1);
  }
}
