package dev.patchwork.contract.reference;

import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Writes a model's species and reactions as SBML. The scenario gives counts and parameters their
 * values.
 */
final class SbmlText {
  private static final Pattern TOKEN = Pattern.compile("[\\w.]+|\\S");

  /** Each level's operators bind more tightly than those before. */
  private static final List<Map<String, String>> OPERATORS =
      List.of(Map.of("+", "plus", "-", "minus"), Map.of("*", "times", "/", "divide"));

  private final Deque<String> tokens;

  private SbmlText(String formula) {
    tokens =
        new ArrayDeque<>(TOKEN.matcher(formula + ";").results().map(MatchResult::group).toList());
  }

  static String of(ModelSpec model) {
    return """
    <?xml version="1.0" encoding="UTF-8"?>
    <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model id="model">
    <listOfCompartments><compartment id="cell" size="1" constant="true"/></listOfCompartments>
    <listOfSpecies>%s</listOfSpecies>
    <listOfParameters>%s</listOfParameters>
    <listOfReactions>%s</listOfReactions>
    </model></sbml>
    """
        .formatted(
            each(
                model.species,
                "<species id='%s' compartment='cell' initialAmount='0' hasOnlySubstanceUnits='true' boundaryCondition='false' constant='false'/>"),
            each(
                List.copyOf(model.parameters.keySet()),
                "<parameter id='%s' value='99' constant='false'/>"),
            IntStream.range(0, model.reactions.size())
                .mapToObj(i -> reaction(i, model.reactions.get(i)))
                .collect(joining("\n")));
  }

  private static String each(List<String> names, String format) {
    return names.stream().map(format::formatted).collect(joining());
  }

  /** SBML has no mass action, so the law spells out its combinations. */
  private static String reaction(int index, ReactionSpec reaction) {
    StringBuilder law = new StringBuilder("(" + reaction.law().text() + ")");
    for (int i = 0; reaction.massAction() && i < reaction.reactants().size(); i++) {
      int taken = i - reaction.reactants().indexOf(reaction.reactants().get(i));
      law.append(" * (%s - %d) / %d".formatted(reaction.reactants().get(i), taken, taken + 1));
    }
    return "<reaction id='r%d' reversible='false'>%s%s<kineticLaw><math xmlns='http://www.w3.org/1998/Math/MathML'>%s</math></kineticLaw></reaction>"
        .formatted(
            index,
            side("listOfReactants", reaction.reactants()),
            side("listOfProducts", reaction.products()),
            new SbmlText(law.toString()).chain(0));
  }

  private static String side(String element, List<String> species) {
    return species.isEmpty()
        ? ""
        : "<%1$s>%2$s</%1$s>"
            .formatted(
                element,
                each(
                    species, "<speciesReference species='%s' stoichiometry='1' constant='true'/>"));
  }

  private String chain(int level) {
    if (level == OPERATORS.size()) {
      return operand();
    }
    String math = chain(level + 1);
    while (OPERATORS.get(level).containsKey(tokens.element())) {
      math = apply(OPERATORS.get(level).get(tokens.remove()), math + chain(level + 1));
    }
    return math;
  }

  private String operand() {
    String token = tokens.remove();
    if (token.equals("(")) {
      String inner = chain(0);
      tokens.remove();
      return inner;
    }
    if (tokens.element().equals("(")) {
      StringBuilder arguments = new StringBuilder();
      while (!tokens.remove().equals(")")) {
        arguments.append(chain(0));
      }
      return apply(token, arguments.toString());
    }
    return switch (token) {
      case "pi" -> "<pi/>";
      case "time" ->
          "<csymbol encoding='text' definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>";
      default ->
          (Character.isDigit(token.charAt(0)) ? "<cn>%s</cn>" : "<ci>%s</ci>").formatted(token);
    };
  }

  private static String apply(String operator, String operands) {
    return "<apply><" + operator + "/>" + operands + "</apply>";
  }
}
