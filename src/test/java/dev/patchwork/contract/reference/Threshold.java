package dev.patchwork.contract.reference;

import static dev.patchwork.contract.reference.Term.number;

/** The condition of an outcome or a {@code when}: a quantity is at or beyond a level. */
public record Threshold(String text, Term quantity, boolean above, double level) {
  public static Threshold reaches(Term quantity, double level) {
    return new Threshold(quantity.text() + " >= " + number(level).text(), quantity, true, level);
  }

  public static Threshold fallsTo(Term quantity, double level) {
    return new Threshold(quantity.text() + " <= " + number(level).text(), quantity, false, level);
  }

  public static Threshold vanishes(Term quantity) {
    return new Threshold(quantity.text() + " == 0", quantity, false, 0);
  }

  /** Whether it holds when its level is multiplied by a factor. */
  boolean holds(NamedValues values, double factor) {
    double value = quantity.of(values);
    return above ? value >= level * factor : value <= level * factor;
  }
}
