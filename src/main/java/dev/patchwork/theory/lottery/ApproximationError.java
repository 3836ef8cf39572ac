package dev.patchwork.theory.lottery;

import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.dynamics.lottery.PatchTraits;
import dev.patchwork.expression.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Tracks how far an approximate method is from the exact expectation at one sweep point. */
final class ApproximationError {
  private static final double TOLERATED = 0.03;

  private final PatchTraits traits;
  private final LotteryMethod method;
  private final List<String> names;
  private final List<String> disagreements = new ArrayList<>();
  private double worst;
  private String where = "";

  ApproximationError(PatchTraits traits, LotteryMethod method, List<String> names) {
    this.traits = traits;
    this.method = method;
    this.names = names;
  }

  /** Compares the success of these types at these densities. */
  void compareSuccess(String state, int[] types, double[] density) {
    LotteryCommunity exact = new LotteryCommunity(traits, LotteryMethod.EXPECTED, types);
    if (!exact.open(density) || Arrays.stream(exact.propagules(density)).sum() == 0) {
      return;
    }
    double[] right = exact.success(density);
    double[] approximate = new LotteryCommunity(traits, method, types).success(density);
    for (int i = 0; i < types.length; i++) {
      note(approximate[i] / right[i], "the success of " + names.get(types[i]) + " (" + state + ")");
    }
  }

  /** Compares two types' fate, in which small errors in their success can add up. */
  void comparePair(String state, int first, int second) {
    TypePair exact = TypePair.of(traits, LotteryMethod.EXPECTED, first, second);
    TypePair approximate = TypePair.of(traits, method, first, second);
    String one = names.get(first);
    String other = names.get(second);
    if (exact.fate() != approximate.fate()) {
      disagreements.add(
          "Warning: for "
              + state
              + " the "
              + method.key()
              + " formula says \""
              + approximate.fate().describe(one, other)
              + "\", but the exact expectation says \""
              + exact.fate().describe(one, other)
              + "\".");
    } else if (exact.fate() == TypePair.Fate.COEXIST) {
      for (int i = 0; i < 2; i++) {
        note(
            approximate.densities()[i] / exact.densities()[i],
            "the density of " + (i == 0 ? one : other) + " (" + state + ")");
      }
    }
  }

  void write(TheoryOutputBuilder sheet) {
    sheet.put("", "", method.key() + "-error", worst);
    if (worst > TOLERATED) {
      sheet.say(
          "Warning: the "
              + method.key()
              + " formula is off by "
              + NumberText.rounded(100 * worst, 3)
              + "% in "
              + where
              + ". The methods 'expected' and 'exact' have no such error.");
    }
    disagreements.forEach(sheet::say);
  }

  private void note(double ratio, String what) {
    if (Math.abs(ratio - 1) > worst) {
      worst = Math.abs(ratio - 1);
      where = what;
    }
  }
}
