package dev.patchwork.scenario.sbml;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What each MathML element may hold. JSBML reads many invalid forms as some other formula. */
final class MathMlValidator {
  private static final Set<String> CONSTANTS =
      Set.of("true", "false", "pi", "exponentiale", "notanumber", "infinity");
  private static final Set<String> COMPOSITES = Set.of("apply", "piecewise", "ci", "cn", "csymbol");
  private static final Set<String> PARTS =
      Set.of("lambda", "bvar", "piece", "otherwise", "degree", "logbase");

  private MathMlValidator() {}

  /**
   * What is wrong with an element that has these children.
   *
   * @param function whether it is part of a function definition
   */
  static Optional<String> problem(String name, List<String> children, boolean function) {
    int count = children.size();
    String expected =
        switch (name) {
          case "math" ->
              function
                  ? unless(count == 0 || children.equals(List.of("lambda")), "one <lambda>")
                  : unless(count <= 1 && areFormulas(children), "one formula");
          case "semantics" -> unless(count == 1, "one formula");
          case "apply" -> applied(children);
          case "piecewise" ->
              unless(
                  String.join(" ", children).matches("(piece ?)*+(otherwise)?") && count > 0,
                  "<piece> elements and then at most one <otherwise>");
          case "piece" -> unless(count == 2 && areFormulas(children), "a value and a condition");
          case "otherwise", "degree", "logbase" ->
              unless(count == 1 && areFormulas(children), "one formula");
          case "bvar" -> unless(children.equals(List.of("ci")), "one <ci>");
          case "lambda" ->
              unless(
                  count > 0
                      && children.subList(0, count - 1).stream().allMatch("bvar"::equals)
                      && areFormulas(children.subList(count - 1, count)),
                  "<bvar> elements and then one formula");
          default -> unless(count == 0, "nothing");
        };
    return expected.isEmpty()
        ? Optional.empty()
        : Optional.of("invalid MathML: <" + name + "> must hold " + expected);
  }

  private static String applied(List<String> children) {
    String head = children.isEmpty() ? "cn" : children.get(0);
    if (PARTS.contains(head) || (!head.equals("ci") && areFormulas(List.of(head)))) {
      return "an operator or a function's name first";
    }
    List<String> operands = children.subList(1, children.size());
    if (!head.equals("log") && !head.equals("root")) {
      return unless(areFormulas(operands), "only formulas after <" + head + ">");
    }
    String qualifier = head.equals("log") ? "logbase" : "degree";
    operands = operands.subList(operands.indexOf(qualifier) == 0 ? 1 : 0, operands.size());
    return unless(
        operands.size() == 1 && areFormulas(operands),
        "one formula after <" + head + "> and its optional <" + qualifier + ">");
  }

  private static boolean areFormulas(List<String> elements) {
    return elements.stream()
        .allMatch(name -> CONSTANTS.contains(name) || COMPOSITES.contains(name));
  }

  private static String unless(boolean valid, String expected) {
    return valid ? "" : expected;
  }
}
