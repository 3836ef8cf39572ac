package dev.patchwork.contract.reference;

import java.util.function.DoubleUnaryOperator;

/**
 * What one replicate contributes to an average.
 *
 * @param skew the third central moment over the variance, which says how far a rare value reaches
 */
public record Expectation(double mean, double variance, double skew) {
  /** Of a function of a count, from the probabilities of 0, 1, 2 and so on. */
  static Expectation of(double[] probabilities, DoubleUnaryOperator function) {
    double mean = average(probabilities, function);
    double variance = average(probabilities, n -> Math.pow(function.applyAsDouble(n) - mean, 2));
    double third = average(probabilities, n -> Math.pow(function.applyAsDouble(n) - mean, 3));
    return new Expectation(mean, variance, Math.abs(third) / Math.max(variance, 1e-12));
  }

  static Expectation chance(double probability) {
    return new Expectation(probability, Math.max(0, probability * (1 - probability)), 1);
  }

  static Expectation certain(double value) {
    return new Expectation(value, 0, 0);
  }

  private static double average(double[] probabilities, DoubleUnaryOperator function) {
    double sum = 0;
    for (int n = 0; n < probabilities.length; n++) {
      sum += probabilities[n] * function.applyAsDouble(n);
    }
    return sum;
  }
}
