package dev.patchwork.scenario.input;

import java.math.BigDecimal;
import java.util.OptionalLong;

/** Reads plain decimal numbers, and none of Java's other forms such as "NaN", "1d" or "0x1p3". */
public final class Decimals {
  private static final int LONGEST = 400;

  private Decimals() {}

  /** The number, or NaN when the text is not a finite one. */
  public static double parse(String text) {
    if (text.length() > LONGEST) {
      return Double.NaN;
    }
    for (int i = 0; i < text.length(); i++) {
      if ("0123456789.eE+-".indexOf(text.charAt(i)) < 0) {
        return Double.NaN;
      }
    }
    try {
      double value = Double.parseDouble(text);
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
}
