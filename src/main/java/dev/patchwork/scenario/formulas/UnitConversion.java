package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.time.TimeAxis;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts what names a unit of time.
 *
 * @param into the scenario's unit, if it has one
 */
public record UnitConversion(@Nullable UnitOfTime into) {
  private static final Pattern AFTER_TERM =
      Pattern.compile("(?<=[\\d.)]|[\\p{L}\\d_.)]\\s{1,9})\\p{L}++(?![\\d_])");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  public static UnitConversion of(TimeAxis axis, boolean generations) {
    return new UnitConversion(
        axis.unit() == null && generations ? UnitOfTime.GENERATIONS : axis.unit());
  }

  /** Refuses a word that is no unit. */
  static Optional<UnitOfTime> named(String word, ConfigNode at) {
    Optional<UnitOfTime> unit = UnitOfTime.named(word);
    if (unit.isEmpty()) {
      at.reject(
          word.matches("(?i)m|mo|mon|months?")
              ? "'"
                  + word
                  + "' is no time unit; write min for minutes, and as months differ in length, write days or dates for them"
              : NameSuggestions.unknown(
                  "time unit", word, Stream.of(UnitOfTime.values()).map(UnitOfTime::key).toList()));
    }
    return unit;
  }

  public static boolean isNamedIn(String text) {
    return WORD.matcher(text)
        .results()
        .anyMatch(word -> UnitOfTime.named(word.group()).isPresent());
  }

  /** Whether a term in a formula has a unit that is spelt out. */
  public static boolean isAppliedIn(String text) {
    return AFTER_TERM
        .matcher(text)
        .results()
        .anyMatch(word -> UnitOfTime.spelt(word.group()).isPresent());
  }

  double amount(double amount, String word, ConfigNode at) {
    UnitOfTime from = named(word, at).orElse(null);
    if (from == null || from == into) {
      return amount;
    }
    if (into == null) {
      at.reject(
          "a time with a unit needs time-unit, the unit of the rates, as in time-unit = days");
      return 1;
    }
    if (from == UnitOfTime.GENERATIONS || into == UnitOfTime.GENERATIONS) {
      at.reject(from.key() + " cannot be converted to " + into.key());
      return 1;
    }
    return from.in(into, amount);
  }

  /**
   * A term with the word after it, if that is meant as a unit. Elsewhere than in a time, 2 d is a
   * product that lacks its sign, and 1 / 2 days is open.
   *
   * @param taken whether the word is one of the user's names
   */
  Optional<Expression> term(
      Expression amount, String word, boolean inTime, boolean taken, ConfigNode at)
      throws SyntaxException {
    if (inTime
        ? taken && UnitOfTime.named(word).isEmpty()
        : taken || UnitOfTime.spelt(word).isEmpty()) {
      return Optional.empty();
    }
    if (!inTime
        && amount instanceof Expression.Apply apply
        && apply.operator() == Operator.DIVIDE) {
      throw new SyntaxException(
          "it is open what the unit belongs to; put it in brackets with its number, as in 1 / (2 "
              + word
              + "),");
    }
    return Optional.of(converted(amount, word, at));
  }

  private Expression converted(Expression amount, String word, ConfigNode at) {
    if (amount instanceof Expression.Constant constant) {
      return new Expression.Constant(amount(constant.value(), word, at));
    }
    double factor = amount(1, word, at);
    return factor == 1
        ? amount
        : factor > 1
            ? Operator.MULTIPLY.of(amount, new Expression.Constant(factor))
            : Operator.DIVIDE.of(amount, new Expression.Constant(NumberText.snapped(1 / factor)));
  }
}
