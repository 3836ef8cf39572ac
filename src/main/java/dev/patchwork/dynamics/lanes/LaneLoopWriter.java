package dev.patchwork.dynamics.lanes;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Apply;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Writes assignments to the rows of a {@link LaneKernel} as loops over its lanes. In their formulas
 * a slot's index is where its row starts. Only operations that give the same bits in a vector are
 * done in one; the others get a scalar loop.
 */
final class LaneLoopWriter {
  /** Vector operations in one method. The JIT stops inlining in longer ones, and then allocates. */
  private static final int LOOP_OPERATIONS = 40;

  private static final Map<Operator, String> ARITHMETIC =
      Map.of(
          Operator.ADD,
          "add",
          Operator.SUBTRACT,
          "sub",
          Operator.MULTIPLY,
          "mul",
          Operator.DIVIDE,
          "div",
          Operator.MIN,
          "min",
          Operator.MAX,
          "max",
          Operator.NEGATE,
          "neg",
          Operator.ABS,
          "abs",
          Operator.SQRT,
          "sqrt");

  private static final Map<Operator, String> COMPARISONS =
      Map.of(
          Operator.LESS,
          "LT",
          Operator.AT_MOST,
          "LE",
          Operator.GREATER,
          "GT",
          Operator.AT_LEAST,
          "GE",
          Operator.EQUAL,
          "EQ");

  private static final Set<Operator> LOGIC =
      Set.of(Operator.UNEQUAL, Operator.AND, Operator.OR, Operator.NOT);

  private final StringBuilder methods = new StringBuilder();
  private final StringBuilder calls = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  /** The locals of the open loop, by the formula that each holds. */
  private final Map<Expression, String> vectors = new HashMap<>();

  private final Map<Expression, String> masks = new HashMap<>();
  private int operations;
  private int names;
  private int length = LaneKernel.MODEL_ROWS;

  Slot newRow() {
    length += LaneKernel.LANES;
    return new Slot(length - LaneKernel.LANES);
  }

  /** Of all rows together. */
  int length() {
    return length;
  }

  String methods() {
    return methods.toString();
  }

  /** The statements that carry out the assignments since the last call, in lanes 0 to n. */
  String takeCalls() {
    closeLoop();
    String taken = calls.toString();
    calls.setLength(0);
    return taken;
  }

  void assign(Slot row, Expression formula) {
    Expression small = reduced(formula);
    if (operations + cost(small) > LOOP_OPERATIONS) {
      closeLoop();
    }
    String value = vector(small);
    body.append(value + ".intoArray(d, j + " + row.index() + ");\n");
    operations++;
    vectors.keySet().removeIf(known -> known.anyLeaf(row::equals));
    masks.keySet().removeIf(known -> known.anyLeaf(row::equals));
    vectors.put(row, value);
  }

  /** The same assignment in lane j alone. */
  static String scalar(Slot row, Expression formula) {
    return leaf(row) + " = " + JavaSource.of(formula, LaneLoopWriter::leaf) + ";\n";
  }

  private static String leaf(Expression leaf) {
    return leaf instanceof Slot row
        ? "d[j + " + row.index() + "]"
        : "p" + ((Expression.Parameter) leaf).index();
  }

  /** The formula with its scalar and its oversized parts computed beforehand, in rows. */
  private Expression reduced(Expression formula) {
    if (!(formula instanceof Apply apply)) {
      return formula;
    }
    Operator operator = apply.operator();
    if (!ARITHMETIC.containsKey(operator) && !isCondition(apply) && operator != Operator.IF) {
      Slot row = newRow();
      closeLoop();
      loop("j++", scalar(row, apply));
      return row;
    }
    List<Expression> operands = new ArrayList<>();
    for (Expression operand : apply.operands()) {
      Expression small = reduced(operand);
      if (JavaSource.nodes(small) > LOOP_OPERATIONS / 2) {
        Slot row = newRow();
        assign(row, small);
        small = row;
      }
      operands.add(small);
    }
    return new Apply(operator, operands);
  }

  private int cost(Expression formula) {
    if (vectors.containsKey(formula) || masks.containsKey(formula)) {
      return 0;
    }
    return formula instanceof Apply apply
        ? 1 + apply.operands().stream().mapToInt(this::cost).sum()
        : 1;
  }

  private static boolean isCondition(Apply apply) {
    return COMPARISONS.containsKey(apply.operator()) || LOGIC.contains(apply.operator());
  }

  private String vector(Expression formula) {
    String name = vectors.get(formula);
    if (name == null) {
      name = declare("DoubleVector", vectorCode(formula));
      vectors.put(formula, name);
    }
    return name;
  }

  private String vectorCode(Expression formula) {
    if (formula instanceof Slot row) {
      return "DoubleVector.fromArray(D, d, j + " + row.index() + ")";
    }
    if (!(formula instanceof Apply apply)) {
      return "DoubleVector.broadcast(D, " + JavaSource.of(formula, LaneLoopWriter::leaf) + ")";
    }
    if (isCondition(apply)) {
      return vectorCode(Operator.IF.of(apply, Constant.ONE, Constant.ZERO));
    }
    if (apply.operator() == Operator.IF) {
      return call(
          vector(apply.operand(2)), "blend", vector(apply.operand(1)), mask(apply.operand(0)));
    }
    return call(
        vector(apply.operand(0)),
        String.valueOf(ARITHMETIC.get(apply.operator())),
        apply.operator().arity() == 2 ? vector(apply.operand(1)) : "");
  }

  private String mask(Expression formula) {
    String name = masks.get(formula);
    if (name == null) {
      name = declare("VectorMask", maskCode(formula));
      masks.put(formula, name);
    }
    return name;
  }

  private String maskCode(Expression formula) {
    if (!(formula instanceof Apply apply) || !isCondition(apply)) {
      return maskCode(Operator.UNEQUAL.of(formula, Constant.ZERO));
    }
    Expression left = apply.operand(0);
    return switch (apply.operator()) {
      case NOT -> call(mask(left), "not");
      case AND -> call(mask(left), "and", mask(apply.operand(1)));
      case OR -> call(mask(left), "or", mask(apply.operand(1)));
      case UNEQUAL -> call(mask(Operator.EQUAL.of(left, apply.operand(1))), "not");
      default ->
          call(
              vector(left),
              "compare",
              "VectorOperators." + COMPARISONS.get(apply.operator()),
              vector(apply.operand(1)));
    };
  }

  private static String call(String receiver, String method, String... arguments) {
    return receiver + "." + method + "(" + String.join(", ", arguments) + ")";
  }

  private String declare(String type, String code) {
    String name = "x" + names++;
    body.append(type + " " + name + " = " + code + ";\n");
    operations++;
    return name;
  }

  private void closeLoop() {
    if (operations > 0) {
      loop("j += W", body.toString());
      body.setLength(0);
      vectors.clear();
      masks.clear();
      operations = 0;
    }
  }

  private void loop(String increment, String statements) {
    String name = "loop" + names++;
    methods.append("final void " + name + "(int n) { double[] d = rows;\n");
    methods.append("for (int j = 0; j < n; " + increment + ") {\n" + statements + "}}\n");
    calls.append(name + "(n);\n");
  }
}
