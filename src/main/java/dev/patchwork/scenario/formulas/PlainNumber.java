package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Optional;

/** Reads settings that are numbers, and know no names. */
public final class PlainNumber {
  private PlainNumber() {}

  /** A number, which may be written as arithmetic such as "1 / 3". */
  public static double read(ConfigNode node, double fallback) {
    return read(node, fallback, new UnitConversion(null));
  }

  /** Likewise, with any units of time converted. */
  public static double read(ConfigNode node, double fallback, UnitConversion units) {
    FormulaParser.Names names =
        new FormulaParser.Names() {
          @Override
          public Expression meaning(String name) {
            return new Expression.Slot(0);
          }

          @Override
          public Optional<Expression> withUnit(Expression term, String word)
              throws SyntaxException {
            return units.into() == null
                ? Optional.empty()
                : units.term(term, word, false, false, node);
          }
        };
    if (!node.present()) {
      return fallback;
    }
    String text = node.text("1");
    try {
      double value = FormulaParser.parse(text, names).evaluate(leaf -> Double.NaN);
      if (Double.isFinite(value)) {
        return value + 0.0;
      }
      node.reject("must be a number, not " + text);
    } catch (SyntaxException e) {
      node.reject("must be a number, not " + text + ": " + e.reason());
    }
    return fallback;
  }
}
