package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.random.Distribution;
import dev.patchwork.scenario.input.ConfigNode;

/** A formula whose value must lie in a range, in every patch and at every sweep point. */
public record RangeRequirement(ConfigNode node, Expression formula, Range range) {
  public enum Range {
    FINITE("a finite number"),
    /** Also the same at every sweep point, in every patch and at all times. */
    FIXED("a finite number"),

    /** Also the same in every patch and at all times of a replicate. */
    STEADY("a finite number"),

    /** Also the same in every patch. */
    SHARED("a finite number"),

    NOT_NEGATIVE("a number of at least 0"),
    POSITIVE("a number above 0"),
    PROBABILITY("between 0 and 1"),
    WHOLE("a whole number from 0 to 2^53"),
    WHOLE_ADULTS("a whole number from 0 to 2^53"),

    /** Under every method. */
    WHOLE_ALWAYS("a whole number from 0 to 2^53"),

    WHOLE_POSITIVE("a whole number from 1 to 2^53");

    private final String wording;

    Range(String wording) {
      this.wording = wording;
    }

    public static Range ofCounts(MethodTraits method, boolean lottery) {
      if (!method.wholeCounts()) {
        return NOT_NEGATIVE;
      }
      return lottery ? WHOLE_ADULTS : WHOLE;
    }

    public boolean holds(double value) {
      return Double.isFinite(value)
          && switch (this) {
            case FINITE, FIXED, STEADY, SHARED -> true;
            case NOT_NEGATIVE -> value >= 0;
            case POSITIVE -> value > 0;
            case PROBABILITY -> value >= 0 && value <= 1;
            case WHOLE, WHOLE_ADULTS, WHOLE_ALWAYS -> value >= 0 && isWhole(value);
            case WHOLE_POSITIVE -> value > 0.5 && isWhole(value);
          };
    }

    public String complaint(double value) {
      return complaint(value, "");
    }

    /** With the place where the value was met, such as " (in patch 3)". */
    public String complaint(double value, String where) {
      String complaint = "must be " + wording + ", not " + NumberText.exact(value) + where;
      if ((this == WHOLE || this == WHOLE_ADULTS) && value > 0 && value < InputLimits.COUNT) {
        String method = this == WHOLE ? "ode" : "expected";
        return complaint
            + "; this method counts individuals, so round it, or use run.method = "
            + method
            + " for densities";
      }
      return complaint;
    }

    private static boolean isWhole(double value) {
      return value <= InputLimits.COUNT && Distribution.isWhole(value);
    }
  }
}
