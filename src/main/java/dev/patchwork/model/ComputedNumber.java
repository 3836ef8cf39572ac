package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import java.util.function.DoublePredicate;

/**
 * A time or a coefficient that is a formula in parameters, and so may differ between sweep points
 * and replicates.
 *
 * @param origin the file, line and key, for a message
 */
public record ComputedNumber(Expression formula, String origin) {
  /** The value, which must pass a test that {@code wanted} puts into words. */
  public double value(double[] parameters, DoublePredicate valid, String wanted) {
    double value = NumberText.snapped(formula.evaluate(parameters, 0, parameters)) + 0.0;
    if (!valid.test(value)) {
      throw new InputException(
          origin + ": must be " + wanted + ", but comes to " + NumberText.exact(value));
    }
    return value;
  }
}
