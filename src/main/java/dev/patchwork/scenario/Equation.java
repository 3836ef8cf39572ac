package dev.patchwork.scenario;

import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputLimits;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A reaction's two sides, each as coefficients by species name, in the order written. */
record Equation(Map<String, Integer> reactants, Map<String, Integer> products) {
  private static final Pattern ARROW = Pattern.compile("--?>|=>|[→⟶⇒]|[–—−]>");
  private static final Pattern BOTH_WAYS = Pattern.compile("<[-=]|[↔⇌⇄←]");
  private static final Pattern TERM = Pattern.compile("(?:(\\d++)\\s*+\\*?\\s*+)?(.*)");
  private static final List<String> NOTHING = List.of("", "0", "∅");

  static Equation parse(String text) throws SyntaxException {
    if (BOTH_WAYS.matcher(text).find()) {
      throw new SyntaxException("a reaction goes one way, left to right; write one for each way");
    }
    String[] sides = ARROW.split(text.replaceAll("[\\h\\v]", " "), -1);
    if (sides.length != 2) {
      throw new SyntaxException("an equation has one arrow, as in X + Y -> 2 X");
    }
    return new Equation(side(sides[0].strip()), side(sides[1].strip()));
  }

  private static Map<String, Integer> side(String text) throws SyntaxException {
    Map<String, Integer> terms = new LinkedHashMap<>();
    if (NOTHING.contains(text)) {
      return terms;
    }
    for (String part : text.split("\\+", -1)) {
      Matcher term = TERM.matcher(part.strip());
      if (!term.matches() || !FormulaParser.isName(term.group(2))) {
        throw new SyntaxException(
            "expected a species with an optional whole coefficient but found '"
                + part.strip()
                + "'");
      }
      double coefficient = term.group(1) == null ? 1 : Decimals.parse(term.group(1));
      double total = coefficient + terms.getOrDefault(term.group(2), 0);
      if (!(coefficient >= 1 && total <= InputLimits.COEFFICIENT)) {
        throw new SyntaxException("a coefficient must be from 1 to " + InputLimits.COEFFICIENT);
      }
      terms.put(term.group(2), (int) total);
    }
    return terms;
  }

  String text() {
    return text(reactants) + " -> " + text(products);
  }

  private static String text(Map<String, Integer> side) {
    StringJoiner terms = new StringJoiner(" + ").setEmptyValue("0");
    side.forEach((name, count) -> terms.add(count == 1 ? name : count + " " + name));
    return terms.toString();
  }
}
