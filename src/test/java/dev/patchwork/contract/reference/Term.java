package dev.patchwork.contract.reference;

import java.math.BigDecimal;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/** A formula twice over: as text for the scenario, and as a function for the reference. */
public record Term(String text, ToDoubleFunction<NamedValues> function) {
  public static Term number(double value) {
    return new Term(
        BigDecimal.valueOf(value).stripTrailingZeros().toPlainString(), values -> value);
  }

  public static Term name(String name) {
    return new Term(name, values -> values.get(name));
  }

  /** A HOCON substitution, which follows a sweep but no patch or intervention. */
  public static Term substitution(String parameter) {
    String key = "parameters." + parameter;
    return new Term("${" + key + "}", values -> values.get(key));
  }

  public static Term neighbours(Term term) {
    return new Term("neighbours(" + term.text + ")", values -> values.neighbours(term));
  }

  public double of(NamedValues values) {
    return function.applyAsDouble(values);
  }

  public Term plus(Term other) {
    return join("(%s + %s)", other, (x, y) -> x + y);
  }

  public Term minus(Term other) {
    return join("(%s - %s)", other, (x, y) -> x - y);
  }

  public Term times(Term other) {
    return join("(%s * %s)", other, (x, y) -> x * y);
  }

  public Term times(double factor) {
    return times(number(factor));
  }

  public Term over(Term other) {
    return join("(%s / %s)", other, (x, y) -> x / y);
  }

  public Term atLeast(double floor) {
    return join("max(%s, %s)", number(floor), Math::max);
  }

  public Term is(int value) {
    return join("(%s == %s)", number(value), (x, y) -> x == y ? 1 : 0);
  }

  public Term isNot(int value) {
    return join("(%s != %s)", number(value), (x, y) -> x == y ? 0 : 1);
  }

  private Term join(String format, Term other, DoubleBinaryOperator operator) {
    return new Term(
        String.format(format, text, other.text),
        values -> operator.applyAsDouble(of(values), other.of(values)));
  }
}
