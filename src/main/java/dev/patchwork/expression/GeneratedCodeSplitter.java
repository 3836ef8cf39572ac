package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Generated code of any size, as static methods that each suit the JIT compiler, in nested classes
 * that each stay within a class file's 65,535 constants. All code sees the same arguments, among
 * them those of {@link JavaSource#fromArrays}.
 */
public final class GeneratedCodeSplitter {
  /** A node or call needs at most four constants. Janino is also quicker with small classes. */
  private static final int CLASS_NODES = 8000;

  private static final int CALL_NODES = 2;
  private static final int CASES_PER_SWITCH = 128;

  private final String parameters;
  private final String arguments;
  private final Function<Expression, String> leaves;
  private final StringBuilder source = new StringBuilder();
  private final Map<String, Code> known = new HashMap<>();
  private int classes;
  private int classNodes = CLASS_NODES;

  /** Java text, and its size in the nodes of {@link JavaSource#METHOD_NODES}. */
  public record Code(String java, int nodes) {
    /** This code between two texts. */
    public Code within(String before, String after) {
      return new Code(before + java + after, nodes + CALL_NODES);
    }
  }

  /** Such as "double[] v, int o, double[] p". */
  public GeneratedCodeSplitter(String parameters) {
    this(parameters, JavaSource::fromArrays);
  }

  /** With another spelling of slots and parameters. */
  GeneratedCodeSplitter(String parameters, Function<Expression, String> leaves) {
    this.leaves = leaves;
    this.parameters = parameters;
    arguments = parameters.replaceAll("[^ ,]+ (\\w+)", "$1");
  }

  /** An expression of type double, of at most a third of a method. */
  public Code value(Expression formula) {
    if (!(formula instanceof Expression.Apply apply)) {
      return new Code(JavaSource.of(formula, leaves), 1);
    }
    List<String> operands = new ArrayList<>();
    int nodes = 1;
    for (Expression operand : apply.operands()) {
      Code code = value(operand);
      operands.add(code.java());
      nodes += code.nodes();
    }
    Code whole = new Code(apply.operator().java(operands), nodes);
    return nodes > JavaSource.METHOD_NODES / 3
        ? call("double", whole.within("return ", ";"))
        : whole;
  }

  /** An expression of type boolean. */
  public Code condition(Expression formula) {
    int nodes = JavaSource.nodes(formula);
    return nodes > JavaSource.METHOD_NODES / 3
        ? value(formula).within("(", " != 0.0)")
        : new Code(JavaSource.condition(formula, leaves), nodes);
  }

  /** A statement that calls a method with this body. */
  public Code statement(Code body) {
    return call("void", body).within("", ";");
  }

  /** These statements in turn, in at most one method's worth. */
  public Code sequence(List<Code> statements) {
    List<Code> groups = groups(statements, "\n");
    return groups.size() == 1
        ? groups.get(0)
        : sequence(groups.stream().map(this::statement).toList());
  }

  /** Whether any of these conditions holds, as a short expression. */
  public Code any(List<Code> conditions) {
    if (conditions.size() <= 2) {
      return conditions.isEmpty()
          ? new Code("false", 0)
          : joined(conditions, " || ").within("(", ")");
    }
    return any(
        groups(conditions.stream().map(c -> c.within("if (", ") return true;")).toList(), "\n")
            .stream()
            .map(group -> call("boolean", group.within("", "return false;")))
            .toList());
  }

  /** An expression of type double: the one of these short ones that an index picks. */
  Code select(String index, List<Code> choices) {
    List<Code> switches = new ArrayList<>();
    for (int first = 0; first == 0 || first < choices.size(); first += CASES_PER_SWITCH) {
      StringBuilder cases = new StringBuilder();
      for (int i = first; i < Math.min(choices.size(), first + CASES_PER_SWITCH); i++) {
        cases.append("case " + i + ": return " + choices.get(i).java() + ";\n");
      }
      String body = "switch (" + index + ") {" + cases + "} return Double.NaN;";
      switches.add(call("double", new Code(body, CASES_PER_SWITCH * CALL_NODES)));
    }
    return switches.size() == 1
        ? switches.get(0)
        : select(index + " / " + CASES_PER_SWITCH, switches);
  }

  /** An expression that calls a method with this result type and body. Equal bodies share one. */
  public Code call(String type, Code body) {
    return known.computeIfAbsent(
        body.java(),
        java -> {
          if (classNodes + body.nodes() > CLASS_NODES) {
            source
                .append(classes == 0 ? "" : "}\n")
                .append("static final class C")
                .append(++classes)
                .append(" {\n");
            classNodes = 0;
          }
          classNodes += body.nodes() + 10;
          String name = "m" + known.size();
          source.append("static " + type + " " + name + "(" + parameters + ") {" + java + "}\n");
          return new Code("C" + classes + "." + name + "(" + arguments + ")", CALL_NODES);
        });
  }

  /** The nested classes, as members of the class that calls them. */
  public String members() {
    return classes == 0 ? "" : source + "}\n";
  }

  private static List<Code> groups(List<Code> parts, String separator) {
    List<Code> groups = new ArrayList<>();
    int first = 0;
    for (int next = 0, nodes = 0; next < parts.size(); next++) {
      if (next > first && nodes + parts.get(next).nodes() > JavaSource.METHOD_NODES) {
        groups.add(joined(parts.subList(first, next), separator));
        first = next;
        nodes = 0;
      }
      nodes += parts.get(next).nodes();
    }
    groups.add(joined(parts.subList(first, parts.size()), separator));
    return groups;
  }

  private static Code joined(List<Code> parts, String separator) {
    return new Code(
        parts.stream().map(Code::java).collect(Collectors.joining(separator)),
        parts.stream().mapToInt(Code::nodes).sum());
  }
}
