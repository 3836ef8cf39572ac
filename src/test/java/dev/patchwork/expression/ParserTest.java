package dev.patchwork.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
  private static final List<String> NAMES = List.of("X", "e", "exp", "β");
  private static final double[] VALUES = {3, 10, 5, 0.5};

  private static Expression parse(String text) throws SyntaxException {
    return FormulaParser.parse(text, name -> new Expression.Slot(Math.max(0, NAMES.indexOf(name))));
  }

  private static String print(Expression formula) {
    return FormulaPrinter.text(formula, leaf -> NAMES.get(((Expression.Slot) leaf).index()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 / 2; 0.5
          -2^2; -4
          -X^2; -9
          2^3^2; 512
          2^-1 * 4; 2
          X**2; 9
          8 - 3 - 2; 3
          8 / 4 / 2; 1
          1 + 2 * X; 7
          2e1 + e; 30
          .5 + 1. + 1E+1; 11.5
          exp * exp(0); 5
          β × 4 − 1; 1
          1 || 0 && 0; 1
          !X || X >= 3 && X != 4; 1
          min(4, X, 5) + max(1, 2); 5
          if(X > 5, 1 / 0, round(2.5)); 3
          floor(-0.5) + ceil(0.2) + abs(-2) + sqrt(9) + log(1); 5
          """)
  void evaluates(String text, double value) throws SyntaxException {
    assertThat(parse(text).evaluate(VALUES, 0, VALUES)).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          2X; write * to multiply
          X = 0; write ==
          1 < X < 5; cannot be chained
          0,5; decimals take a point
          sinh(X); is not one of the functions
          if(1, 2); takes 3
          min(1); takes 2
          (X + 1; expected ')'
          X +; the end of the formula
          1e999; too large
          """)
  void explains(String text, String cause) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(SyntaxException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anUnknownFunctionIsNotTakenForAProduct() {
    assertThatThrownBy(() -> parse("cosh(X)"))
        .hasMessageContaining("'cosh' is not one of the functions")
        .hasMessageNotContaining("*");
    assertThatThrownBy(() -> parse("ln(X)")).hasMessageEndingWith("write log(x)");
    assertThatThrownBy(() -> parse("Exp(X)")).hasMessageEndingWith("write exp(...)");
    assertThatThrownBy(() -> parse("X(1 - X)")).hasMessageContaining("X * (...)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "-", "!", "2^", "X+", "exp(", "min(1,", "(X+X)*"})
  void refusesEndlessFormulas(String piece) {
    assertThatThrownBy(() -> parse(piece.repeat(100_000) + "1")).hasMessageContaining("limit");
  }

  @Test
  void formulasAtTheLimitsCompile() throws SyntaxException {
    Expression deep = parse("X" + " - X * X".repeat(FormulaParser.MAX_DEPTH - 2));
    Expression wide = parse("X" + " + X".repeat(700) + " - 1");
    Expression nested = parse("if(X < 1, 0, ".repeat(90) + "X" + ")".repeat(90));
    double[] out = new double[3];
    CompiledFormulas.compile(List.of(deep, wide, nested)).evaluate(VALUES, 0, VALUES, out);
    assertThat(out).containsExactly(3 - 9 * (FormulaParser.MAX_DEPTH - 2), 2102, 3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X - (X - 1)",
        "X - X - 1",
        "-X^2",
        "(-X)^2",
        "(-2)^X",
        "X^X^2",
        "(X^X)^2",
        "X^-e",
        "(X < 1) == 0"
      })
  void printsOnlyTheParenthesesThatMatter(String text) throws SyntaxException {
    assertThat(print(parse("((" + text + "))"))).isEqualTo(text);
  }

  @Test
  void readsBackWhatItPrints() throws SyntaxException {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 3000; i++) {
      Expression tree = tree(random, 4);
      assertThat(parse(print(tree))).as(print(tree)).isEqualTo(tree);
    }
  }

  private static Expression tree(SplittableRandom random, int depth) {
    if (depth == 0 || random.nextInt(5) == 0) {
      return new Expression.Slot(random.nextInt(NAMES.size()));
    }
    Operator operator = Operator.values()[random.nextInt(Operator.UPPER_BOUND.ordinal())];
    Expression[] operands = new Expression[operator.arity()];
    Arrays.setAll(
        operands,
        i ->
            i > 0 && random.nextInt(4) == 0
                ? new Expression.Constant(random.nextDouble(-9, 9))
                : tree(random, depth - 1));
    return operator.of(operands);
  }
}
