package dev.patchwork.expression;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Formulas as programs for a stack machine that bounds them. The bounds of their variables lie in
 * an array, so whatever can be bracketed can be one, a count as well as time. Immutable; a {@link
 * Machine} runs it.
 */
public final class BoundsProgram {
  /**
   * An instruction is one of these kinds, and then an operator, a variable's cells, or a number's
   * place and its array.
   */
  private static final int END = 0;

  private static final int VARIABLE = 1;
  private static final int NUMBER = 2;
  private static final int TIMES_VARIABLE = 3;
  private static final int TIMES_NUMBER = 4;
  private static final int PLUS_VARIABLE = 5;
  private static final int PLUS_NUMBER = 6;
  private static final int OPERATOR = 7;
  private static final Operator[] OPERATORS = Operator.values();

  private final int[] starts;
  private final int[] code;

  /** The formulas' own numbers, and the parameters. */
  private final double[][] numbers;

  private final int depth;

  /** Where a variable's bounds lie, from the offset that a machine is given. */
  public record Cells(int low, int high) {}

  /**
   * {@code cells} places each slot, and each place such as time. The parameters are read when it
   * runs.
   */
  public BoundsProgram(
      List<Expression> formulas, double[] parameters, Function<Expression, Cells> cells) {
    Assembler assembler = new Assembler(cells);
    starts = new int[formulas.size()];
    int deepest = 0;
    for (int i = 0; i < starts.length; i++) {
      starts[i] = assembler.size;
      deepest = Math.max(deepest, assembler.push(formulas.get(i)));
      assembler.emit(END, 0, 0);
    }
    depth = deepest;
    code = assembler.code.build().toArray();
    double[] own = assembler.numbers.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    numbers = new double[][] {own, parameters};
  }

  private static final class Assembler {
    final Function<Expression, Cells> cells;
    final IntStream.Builder code = IntStream.builder();
    final Map<Double, Integer> numbers = new LinkedHashMap<>();
    int size;

    Assembler(Function<Expression, Cells> cells) {
      this.cells = cells;
    }

    /** Returns the depth of stack that it needs. */
    int push(Expression formula) {
      if (!(formula instanceof Expression.Apply apply)) {
        leaf(formula, VARIABLE, NUMBER);
        return 1;
      }
      Operator operator = apply.operator();
      if (operator == Operator.MULTIPLY || operator == Operator.ADD) {
        // Both commute to the bit, so a leaf on either side joins the operator's instruction.
        int leaf = apply.operand(1) instanceof Expression.Apply ? 0 : 1;
        if (!(apply.operand(leaf) instanceof Expression.Apply)) {
          int needed = push(apply.operand(1 - leaf));
          boolean sum = operator == Operator.ADD;
          leaf(
              apply.operand(leaf),
              sum ? PLUS_VARIABLE : TIMES_VARIABLE,
              sum ? PLUS_NUMBER : TIMES_NUMBER);
          return needed;
        }
      }
      int needed = 0;
      for (int i = 0; i < operator.arity(); i++) {
        needed = Math.max(needed, i + push(apply.operand(i)));
      }
      emit(OPERATOR, operator.ordinal(), 0);
      return needed;
    }

    void leaf(Expression leaf, int ifVariable, int ifNumber) {
      if (leaf instanceof Expression.Constant number) {
        emit(ifNumber, numbers.computeIfAbsent(number.value(), unused -> numbers.size()), 0);
      } else if (leaf instanceof Expression.Parameter parameter) {
        emit(ifNumber, parameter.index(), 1);
      } else {
        Cells at = cells.apply(leaf);
        emit(ifVariable, at.low(), at.high());
      }
    }

    void emit(int kind, int first, int second) {
      code.add(kind).add(first).add(second);
      size += 3;
    }
  }

  /** Runs the program, on one thread. */
  public final class Machine {
    private final double[] lows = new double[depth + 1];
    private final double[] highs = new double[depth + 1];
    private final Interval result = new Interval();

    /** The result is overwritten by the next call. */
    public Interval bounds(int formula, double[] v, int o) {
      int size = 0;
      for (int at = starts[formula]; code[at] != END; at += 3) {
        int kind = code[at];
        if (kind == OPERATOR) {
          size = operate(OPERATORS[code[at + 1]], size);
          continue;
        }
        boolean number = kind % 2 == 0;
        double low = number ? numbers[code[at + 2]][code[at + 1]] : v[o + code[at + 1]];
        double high = number ? low : v[o + code[at + 2]];
        if (kind <= NUMBER) {
          lows[size] = result.low();
          highs[size++] = result.high();
          result.set(low, high);
        } else if (kind <= TIMES_NUMBER) {
          result.multiply(low, high);
        } else {
          result.add(low, high);
        }
      }
      return result;
    }

    /** Returns the size of the stack that is left under the result. */
    private int operate(Operator operator, int size) {
      double low = result.low();
      double high = result.high();
      switch (operator.arity()) {
        case 1 -> result.apply(operator, low, high, 0, 0);
        case 2 -> result.apply(operator, lows[size - 1], highs[size - 1], low, high);
        default -> {
          result.set(lows[size - 2], highs[size - 2]);
          result.choose(lows[size - 1], highs[size - 1], low, high);
        }
      }
      return size + 1 - operator.arity();
    }
  }
}
