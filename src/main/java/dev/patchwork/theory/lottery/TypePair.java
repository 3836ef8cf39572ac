package dev.patchwork.theory.lottery;

import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.dynamics.lottery.PatchTraits;
import dev.patchwork.dynamics.lottery.Trait;

/**
 * What two types do to each other.
 *
 * @param densities where they coexist; zeros if they do not
 */
record TypePair(Fate fate, double[] densities) {
  /** A growth rate below this share of the type's death rate is rounding. */
  private static final double NEUTRAL = 1e-9;

  enum Fate {
    COEXIST,
    FIRST_WINS,
    SECOND_WINS,
    RESIDENT_WINS,
    NEITHER_GAINS,
    BOTH_DIE;

    String describe(String first, String second) {
      return switch (this) {
        case COEXIST -> "they coexist";
        case FIRST_WINS -> first + " excludes " + second;
        case SECOND_WINS -> second + " excludes " + first;
        case RESIDENT_WINS -> "neither invades the other, so the start decides";
        case NEITHER_GAINS -> "neutral, so only drift changes their shares";
        case BOTH_DIE -> "neither persists";
      };
    }
  }

  static TypePair of(PatchTraits traits, LotteryMethod method, int first, int second) {
    LotteryCommunity both = new LotteryCommunity(traits, method, first, second);
    double[] firstAlone = both.equilibrium(1, 0);
    double[] secondAlone = both.equilibrium(0, 1);
    Fate fate;
    if (firstAlone[0] > 0 && secondAlone[1] > 0) {
      fate =
          contested(
              sign(both.growth(secondAlone)[0], traits.base(Trait.D, first)),
              sign(both.growth(firstAlone)[1], traits.base(Trait.D, second)));
    } else if (firstAlone[0] > 0) {
      fate = Fate.FIRST_WINS;
    } else {
      fate = secondAlone[1] > 0 ? Fate.SECOND_WINS : Fate.BOTH_DIE;
    }
    return new TypePair(fate, fate == Fate.COEXIST ? both.coexistence() : new double[2]);
  }

  /** From the signs of each type's growth when rare in the other. */
  private static Fate contested(int first, int second) {
    if (first != second) {
      return first > second ? Fate.FIRST_WINS : Fate.SECOND_WINS;
    }
    if (first == 0) {
      return Fate.NEITHER_GAINS;
    }
    return first > 0 ? Fate.COEXIST : Fate.RESIDENT_WINS;
  }

  private static int sign(double growth, double d) {
    return Math.abs(growth) <= NEUTRAL * d ? 0 : (int) Math.signum(growth);
  }
}
