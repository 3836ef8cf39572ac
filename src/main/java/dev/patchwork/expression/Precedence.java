package dev.patchwork.expression;

/** How tightly operators bind, for both reading and printing. */
final class Precedence {
  static final int COMPARISON = 3;
  static final int UNARY = 6;
  static final int POWER = 7;
  static final int ATOM = 8;

  private Precedence() {}

  static int of(Operator operator) {
    return switch (operator) {
      case OR -> 1;
      case AND -> 2;
      case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> COMPARISON;
      case ADD, SUBTRACT -> 4;
      case MULTIPLY, DIVIDE -> 5;
      case NEGATE, NOT -> UNARY;
      case POWER -> POWER;
      default -> ATOM;
    };
  }
}
