package dev.patchwork.expression;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Prints numbers the same under every locale and Java version. */
public final class NumberText {
  private NumberText() {}

  /** The shortest text that reads back as the same double; whole numbers have no point. */
  public static String exact(double value) {
    if (value == (long) value && Math.abs(value) < 1e16) {
      return Long.toString((long) value);
    }
    // Double.toString changed its digits in Java 19.
    String text = NumberOutput.toString(value, true);
    if (text.indexOf('E') < 0) {
      return text;
    }
    double size = Math.abs(value);
    if (size >= 1 && size < 1e16) {
      // It is not whole, so its digits reach beyond the point.
      int point = text.indexOf('.');
      int end = text.indexOf('E');
      int units = point + 1 + Integer.parseInt(text, end + 1, text.length(), 10);
      return new StringBuilder(end)
          .append(text, 0, point)
          .append(text, point + 1, units)
          .append('.')
          .append(text, units, end)
          .toString();
    }
    if (size >= 1e-4 && size < 1) {
      return new BigDecimal(text).stripTrailingZeros().toPlainString();
    }
    return text.replace(".0E", "E").replace('E', 'e');
  }

  /** Rounded to significant digits, for people to read. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return exact(value);
    }
    return exact(new BigDecimal(value).round(new MathContext(digits)).doubleValue());
  }

  /**
   * The short decimal that rounding has just missed, such as 0.3 for 3 × 0.1; otherwise the value.
   */
  public static double snapped(double value) {
    double decimal =
        Double.isFinite(value) && value != Math.rint(value)
            ? Double.parseDouble(rounded(value, 12))
            : value;
    return Math.abs(decimal - value) <= 4 * Math.ulp(value) ? decimal : value;
  }

  /** Rounded towards zero, for a limit that the advice must not pass. */
  public static String roundedDown(double value, int digits) {
    return exact(
        new BigDecimal(exact(value))
            .round(new MathContext(digits, RoundingMode.DOWN))
            .doubleValue());
  }
}
