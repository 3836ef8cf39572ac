package dev.patchwork.model.time;

import dev.patchwork.expression.NumberText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/** The exact time that a double stands for, such as 0.125 / 3 for one hour in days. */
record ExactTime(BigDecimal numerator, int denominator) {
  /** In seconds, and but for twos and fives, a week is 3^3 · 7 and a year is 3^4 · 487. */
  private static final List<Integer> DENOMINATORS =
      IntStream.of(1, 3, 9, 27, 81)
          .flatMap(threes -> IntStream.of(1, 7, 487, 7 * 487).map(rest -> threes * rest))
          .sorted()
          .boxed()
          .toList();

  /** A longer numerator would fit many a double by chance. */
  private static final MathContext LONGEST = new MathContext(12);

  /** A decimal of so few digits shares its double with no other of these fractions. */
  private static final int PLAIN_DIGITS = 9;

  private static ExactTime decimal(double time) {
    return new ExactTime(new BigDecimal(NumberText.exact(time)).stripTrailingZeros(), 1);
  }

  /** Of the fractions that converting units can give, the shortest that rounds to the double. */
  static ExactTime shortest(double time) {
    ExactTime best = decimal(time);
    if (best.numerator.precision() <= PLAIN_DIGITS) {
      return best;
    }
    BigDecimal exact = new BigDecimal(time);
    for (int denominator : DENOMINATORS) {
      BigDecimal numerator =
          exact.multiply(BigDecimal.valueOf(denominator), LONGEST).stripTrailingZeros();
      ExactTime candidate = new ExactTime(numerator, denominator);
      if (numerator.precision() < best.numerator.precision() && candidate.value() == time) {
        best = candidate;
      }
    }
    return best;
  }

  /** The numerator over a multiple of the denominator. */
  BigDecimal over(int common) {
    return numerator.multiply(BigDecimal.valueOf(common / denominator));
  }

  /** Rounded as a converted time is, so that equal fractions give the same double. */
  double value() {
    return denominator == 1
        ? numerator.doubleValue()
        : numerator.divide(BigDecimal.valueOf(denominator), MathContext.DECIMAL128).doubleValue();
  }
}
