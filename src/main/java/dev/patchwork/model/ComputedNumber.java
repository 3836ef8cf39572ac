package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.time.UnitOfTime;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * A time or a coefficient that is a formula in parameters, and so may differ between sweep points
 * and replicates.
 *
 * @param origin the file, line and key, for a message
 * @param unit that of a time which adds up terms in other units
 */
public record ComputedNumber(Expression formula, String origin, Optional<UnitOfTime> unit) {
  public ComputedNumber(Expression formula, String origin) {
    this(formula, origin, Optional.empty());
  }

  /** Without the error of rounding its terms. */
  public double value(double[] parameters) {
    double value = formula.evaluate(parameters, 0, parameters);
    return (unit.isPresent() ? unit.get().snapped(value) : NumberText.snapped(value)) + 0.0;
  }

  /** The value, which must pass a test that {@code wanted} puts into words. */
  public double value(double[] parameters, DoublePredicate valid, String wanted) {
    double value = value(parameters);
    if (!valid.test(value)) {
      throw new InputException(
          origin + ": must be " + wanted + ", but comes to " + NumberText.exact(value));
    }
    return value;
  }
}
