package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Evaluates any one of many formulas. Those of one shape, which differ only in their slots and
 * numbers, share their compiled code and read the rest from tables. So a large network needs few
 * methods, which the JIT is soon done with. Threads may share it.
 */
public abstract class CompiledShapes {
  /** For each formula: its shape, and where its slots and its numbers begin. */
  private int[] heads = new int[0];

  private int[] slots = new int[0];
  private double[] numbers = new double[0];

  /** The constant or parameter behind each number. */
  private Expression[] sources = new Expression[0];

  protected CompiledShapes() {}

  /** Takes in new values of the parameters. */
  public final void bind(double[] parameters) {
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = sources[i].evaluate(parameters, 0, parameters);
    }
  }

  /** The slots are those from {@code s[i]} on, and the numbers those from {@code p[k]} on. */
  public abstract double evaluate(int shape, double[] v, int o, int[] s, int i, double[] p, int k);

  /** With the same bits as {@link Expression#evaluate}. */
  public final double value(int formula, double[] state, int offset) {
    int head = 3 * formula;
    return evaluate(heads[head], state, offset, slots, heads[head + 1], numbers, heads[head + 2]);
  }

  /** Whether any of so many conditions, from the first on, holds. */
  public final boolean anyHolds(int first, int count, double[] state, int offset) {
    for (int formula = first; formula < first + count; formula++) {
      if (value(formula, state, offset) != 0) {
        return true;
      }
    }
    return false;
  }

  public static CompiledShapes compile(List<Expression> formulas, double[] parameters) {
    Map<Expression, Integer> shapes = new LinkedHashMap<>();
    IntStream.Builder heads = IntStream.builder();
    List<Integer> slots = new ArrayList<>();
    List<Expression> numbers = new ArrayList<>();
    for (Expression formula : formulas) {
      int firstSlot = slots.size();
      int firstNumber = numbers.size();
      Expression shape =
          formula.mapLeaves(
              leaf -> {
                if (leaf instanceof Expression.Slot slot) {
                  slots.add(slot.index());
                  return new Expression.Slot(slots.size() - 1 - firstSlot);
                }
                numbers.add(leaf);
                return new Expression.Parameter(numbers.size() - 1 - firstNumber);
              });
      heads
          .add(shapes.computeIfAbsent(shape, unused -> shapes.size()))
          .add(firstSlot)
          .add(firstNumber);
    }
    CompiledShapes compiled =
        JavaSource.instantiate(CompiledShapes.class, members(List.copyOf(shapes.keySet())));
    compiled.heads = heads.build().toArray();
    compiled.slots = slots.stream().mapToInt(Integer::intValue).toArray();
    compiled.sources = numbers.toArray(Expression[]::new);
    compiled.numbers = new double[numbers.size()];
    compiled.bind(parameters);
    return compiled;
  }

  private static String members(List<Expression> shapes) {
    String parameters = "int shape, double[] v, int o, int[] s, int i, double[] p, int k";
    GeneratedCodeSplitter methods =
        new GeneratedCodeSplitter(
            parameters,
            leaf ->
                leaf instanceof Expression.Slot slot
                    ? "v[o + s[i + " + slot.index() + "]]"
                    : "p[k + " + ((Expression.Parameter) leaf).index() + "]");
    List<GeneratedCodeSplitter.Code> cases =
        shapes.stream()
            .map(shape -> methods.call("double", methods.value(shape).within("return ", ";")))
            .toList();
    return "public double evaluate("
        + parameters
        + ") { return "
        + methods.select("shape", cases).java()
        + "; }\n"
        + methods.members();
  }
}
