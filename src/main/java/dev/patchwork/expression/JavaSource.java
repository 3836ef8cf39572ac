package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.SimpleCompiler;

/** Writes formulas as Java and compiles it. Only indices and numbers enter the source. */
public final class JavaSource {
  /** Nodes in one method that keep it well under HotSpot's 8,000-byte JIT limit. */
  public static final int METHOD_NODES = 500;

  private static final int CACHED_CLASSES = 64;
  private static final Map<String, Class<?>> COMPILED = new LinkedHashMap<>();

  private JavaSource() {}

  /** A Java expression of type double; {@code leaves} spells slots and parameters. */
  public static String of(Expression expression, Function<Expression, String> leaves) {
    if (expression instanceof Expression.Constant constant) {
      return literal(constant.value());
    }
    if (expression instanceof Expression.Apply apply) {
      List<String> operands = new ArrayList<>();
      for (Expression operand : apply.operands()) {
        operands.add(of(operand, leaves));
      }
      return apply.operator().java(operands);
    }
    return leaves.apply(expression);
  }

  /** A Java expression of type boolean. */
  public static String condition(Expression expression, Function<Expression, String> leaves) {
    if (expression instanceof Expression.Apply apply) {
      Operator operator = apply.operator();
      Expression left = apply.operand(0);
      switch (operator) {
        case AND, OR -> {
          return "("
              + condition(left, leaves)
              + operator.symbol()
              + condition(apply.operand(1), leaves)
              + ")";
        }
        case LESS, AT_MOST, GREATER, AT_LEAST, EQUAL, UNEQUAL -> {
          return "(" + of(left, leaves) + operator.symbol() + of(apply.operand(1), leaves) + ")";
        }
        default -> {}
      }
    }
    return "(" + of(expression, leaves) + " != 0.0)";
  }

  /** Spells slots as {@code v[o + i]} and parameters as {@code p[i]}. */
  public static String fromArrays(Expression leaf) {
    return leaf instanceof Expression.Slot slot
        ? "v[o + " + slot.index() + "]"
        : "p[" + ((Expression.Parameter) leaf).index() + "]";
  }

  public static String literal(double value) {
    if (Double.isFinite(value) && Math.abs(value) >= Double.MIN_NORMAL) {
      return "(" + value + ")";
    }
    return "Double.longBitsToDouble(" + Double.doubleToLongBits(value) + "L)";
  }

  /** Whether code for each of these would take over about a second to write and compile. */
  public static boolean isTooLargeToWrite(List<Expression> formulas) {
    return formulas.stream().mapToLong(JavaSource::nodes).sum() > 12_000;
  }

  public static int nodes(Expression expression) {
    int nodes = 1;
    if (expression instanceof Expression.Apply apply) {
      for (Expression operand : apply.operands()) {
        nodes += nodes(operand);
      }
    }
    return nodes;
  }

  /** A new subclass instance with these members. Equal source is compiled once. */
  public static <T> T instantiate(Class<T> parent, String members) {
    String source =
        "public final class Generated extends " + parent.getName() + " {\n" + members + "}\n";
    try {
      return parent.cast(compile(source).getConstructor().newInstance());
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("the model does not compile: " + e.getMessage(), e);
    }
  }

  private static synchronized Class<?> compile(String source)
      throws CompileException, ClassNotFoundException {
    Class<?> compiled = COMPILED.get(source);
    if (compiled == null) {
      SimpleCompiler compiler = new SimpleCompiler();
      compiler.setParentClassLoader(JavaSource.class.getClassLoader());
      compiler.cook(source);
      compiled = compiler.getClassLoader().loadClass("Generated");
      if (COMPILED.size() == CACHED_CLASSES) {
        COMPILED.remove(COMPILED.keySet().iterator().next());
      }
      COMPILED.put(source, compiled);
    }
    return compiled;
  }

  /** A template with each key replaced by its value, in the map's order. */
  public static String fill(String template, Map<String, ?> parts) {
    String source = template;
    for (Map.Entry<String, ?> part : parts.entrySet()) {
      source = source.replace(part.getKey(), String.valueOf(part.getValue()));
    }
    return source;
  }
}
