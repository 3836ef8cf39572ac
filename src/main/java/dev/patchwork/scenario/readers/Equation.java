package dev.patchwork.scenario.readers;

import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.Decimals;
import dev.patchwork.model.ReactionTemplate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A reaction's two sides, each as the texts of its coefficients by species name, in the order
 * written.
 */
record Equation(Map<String, String> reactants, Map<String, String> products) {
  private static final Pattern ARROW = Pattern.compile("--?>|=>|[→⟶⇒]|[–—−]>");
  private static final Pattern BOTH_WAYS = Pattern.compile("<[-=]|[↔⇌⇄←]");
  private static final Pattern TERM = Pattern.compile("(?:(\\d++)\\s*+\\*?\\s*+)?(.*)");
  private static final List<String> NOTHING = List.of("", "0", "∅");

  /** {@code isFormula} tells a coefficient such as the burst in "burst P" from a mistake. */
  static Equation parse(String text, Predicate<String> isFormula) throws SyntaxException {
    if (BOTH_WAYS.matcher(text).find()) {
      throw new SyntaxException("a reaction goes one way, left to right; write one for each way");
    }
    String[] sides = ARROW.split(text.replaceAll("[\\h\\v]", " ").replaceAll("[’′]", "'"), -1);
    if (sides.length != 2) {
      throw new SyntaxException("an equation has one arrow, as in X + Y -> 2 X");
    }
    return new Equation(side(sides[0].strip(), isFormula), side(sides[1].strip(), isFormula));
  }

  private static Map<String, String> side(String text, Predicate<String> isFormula)
      throws SyntaxException {
    Map<String, String> terms = new LinkedHashMap<>();
    for (String part : NOTHING.contains(text) ? List.<String>of() : terms(text)) {
      Matcher term = TERM.matcher(part);
      if (term.matches() && isSpecies(term.group(2))) {
        add(terms, term.group(2), term.group(1) == null ? "1" : term.group(1));
        continue;
      }
      int split =
          1
              + Math.max(
                  part.lastIndexOf(' '), Math.max(part.lastIndexOf('*'), part.lastIndexOf(')')));
      String coefficient = part.substring(0, split).strip().replaceFirst("\\*$", "").strip();
      if (!isSpecies(part.substring(split)) || !isFormula.test(coefficient)) {
        throw new SyntaxException(
            "expected a species with an optional whole coefficient but found '" + part + "'");
      }
      add(terms, part.substring(split), coefficient);
    }
    return terms;
  }

  private static boolean isSpecies(String text) {
    return FormulaParser.isName(text.replaceFirst("'$", ""));
  }

  /** Split at each + outside parentheses. */
  private static List<String> terms(String side) {
    List<String> terms = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at < side.length(); at++) {
      depth += side.charAt(at) == '(' ? 1 : side.charAt(at) == ')' ? -1 : 0;
      if (side.charAt(at) == '+' && depth == 0) {
        terms.add(side.substring(start, at).strip());
        start = at + 1;
      }
    }
    terms.add(side.substring(start).strip());
    return terms;
  }

  private static void add(Map<String, String> terms, String species, String coefficient)
      throws SyntaxException {
    String before = terms.get(species);
    double number = Decimals.parse(coefficient);
    double total = number + (before == null ? 0 : Decimals.parse(before));
    if (number < 1
        || total > ReactionTemplate.LARGEST_COEFFICIENT
        || (Double.isNaN(number) && coefficient.matches("\\d+"))) {
      throw new SyntaxException(
          "a coefficient must be from 1 to " + ReactionTemplate.LARGEST_COEFFICIENT);
    }
    terms.put(
        species,
        !Double.isNaN(total)
            ? Integer.toString((int) total)
            : before == null ? coefficient : "(" + before + " + " + coefficient + ")");
  }

  String text() {
    return text(reactants) + " -> " + text(products);
  }

  private static String text(Map<String, String> side) {
    StringJoiner terms = new StringJoiner(" + ").setEmptyValue("0");
    side.forEach((name, count) -> terms.add(count.equals("1") ? name : count + " " + name));
    return terms.toString();
  }
}
