package dev.patchwork.files;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** Reads plain decimal numbers, and none of Java's other forms such as "NaN", "1d" or "0x1p3". */
public final class Decimals {
  private static final int LONGEST = 400;

  /** A number and a word, each a group. */
  public static final Pattern WITH_UNIT = Pattern.compile("([-+.\\deE]*[.\\d])\\s*(\\p{L}+)");

  private Decimals() {}

  /** The number, or NaN when the text is not a finite one. */
  public static double parse(String text) {
    if (text.isEmpty() || text.length() > LONGEST) {
      return Double.NaN;
    }
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c < '0' || c > '9') && ".eE+-".indexOf(c) < 0) {
        return Double.NaN;
      }
    }
    try {
      // Gives the same doubles as Double.parseDouble, several times as fast.
      double value = NumberInput.parseDouble(text, true);
      return Double.isFinite(value) ? value + 0.0 : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /** The number if it is whole and fits, however it is written: 1000, 1e3 or 1000.0. */
  public static OptionalLong whole(String text) {
    if (Double.isNaN(parse(text))) {
      return OptionalLong.empty();
    }
    try {
      return OptionalLong.of(new BigDecimal(text).longValueExact());
    } catch (ArithmeticException | NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  /** A difference in decimal, so that 1990.1 is 0.1 after 1990. */
  public static double since(double time, double start) {
    return start == 0 || Double.isNaN(time)
        ? time
        : BigDecimal.valueOf(time).subtract(BigDecimal.valueOf(start)).doubleValue();
  }
}
