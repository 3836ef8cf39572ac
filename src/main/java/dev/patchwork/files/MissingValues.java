package dev.patchwork.files;

import dev.patchwork.expression.NumberText;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;

/**
 * What stands for a missing value beyond NA and its like, in every kind of file.
 *
 * @param listed whether the user has given them, so that no other number is suspected
 */
public record MissingValues(double[] codes, Set<String> words, boolean listed) {
  public static final MissingValues NONE = new MissingValues(new double[0], Set.of(), false);

  /** What instruments, archives and GIS programs write. */
  private static final double[] USUAL = {
    -99,
    -99.9,
    -99.99,
    -999,
    -999.9,
    -999.99,
    -9999,
    -9999.9,
    -9999.99,
    -99999,
    -888,
    -8888,
    -777,
    -7777,
    -9998,
    -999999,
    -32767,
    Short.MIN_VALUE,
    Integer.MIN_VALUE,
    9.96921e36,
    Float.MAX_VALUE
  };

  public MissingValues with(double code) {
    return new MissingValues(
        DoubleStream.concat(DoubleStream.of(codes), DoubleStream.of(code)).toArray(),
        words,
        listed);
  }

  /** NaN is missing too. */
  public boolean includes(double value) {
    return Double.isNaN(value) || isAmong(codes, value);
  }

  /** Codes are often stored as floats, and the largest are printed with few digits. */
  private static boolean isAmong(double[] codes, double value) {
    for (double code : codes) {
      if ((float) value == (float) code
          || (Math.abs(code) > 1e30 && Math.abs(value / code - 1) < 1e-5)) {
        return true;
      }
    }
    return false;
  }

  /** Tells the usual codes that lie twice as far from 0 as any of the other values. */
  public DoublePredicate suspects(double[] values) {
    double lowest = 0;
    double highest = 0;
    for (double value : values) {
      if ((value < lowest || value > highest) && !isUsual(value)) {
        lowest = Math.min(lowest, value);
        highest = Math.max(highest, value);
      }
    }
    double low = 2 * lowest;
    double high = 2 * highest;
    return value -> !listed && (value < low || value > high) && isUsual(value);
  }

  private static boolean isUsual(double value) {
    return value < -1e30 || isAmong(USUAL, value);
  }

  /** What to say of the first suspect, where it is not simply taken as missing. */
  public Optional<String> doubt(double[] values, String key) {
    return DoubleStream.of(values)
        .filter(suspects(values))
        .mapToObj(NumberText::exact)
        .findFirst()
        .map(
            code ->
                "%1$s looks like a code for a missing value; set %2$s = [%1$s] if it is, or %2$s = [] if it is a value"
                    .formatted(code, key));
  }
}
