package dev.patchwork.expression;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** How formulas write what other languages write otherwise. */
final class SpellingAdvice {
  /** Functions of other languages, and how they are written here. */
  private static final Map<String, String> SPELLED =
      Map.ofEntries(
          Map.entry("ln", "log(x)"),
          Map.entry("neighbors", "neighbours(f)"),
          Map.entry("log2", "log(x) / log(2)"),
          Map.entry("pow", "x^y"),
          Map.entry("power", "x^y"),
          Map.entry("ceiling", "ceil(x)"),
          Map.entry("ifelse", "if(condition, a, b)"),
          Map.entry("pmin", "min(a, b)"),
          Map.entry("pmax", "max(a, b)"),
          Map.entry("arctan", "atan(x)"),
          Map.entry("runif", "uniform(low, high)"),
          Map.entry("rnorm", "normal(mean, sd)"),
          Map.entry("rpois", "poisson(mean)"),
          Map.entry("rbinom", "binomial(n, p)"));

  /** Well-known functions that formulas lack. */
  private static final Set<String> MISSING =
      Set.of(
          """
          cot sec csc asin acos atan2 arcsin arccos sinh cosh asinh
          acosh atanh erf erfc lgamma factorial choose sign sgn trunc cbrt expm1 log1p logit sum
          mean rand random heaviside piecewise"""
              .split("\\s+"));

  private SpellingAdvice() {}

  /** Advice only where it is likely to be right: a function is no factor that lacks its sign. */
  static String insteadOf(String name, List<String> known) {
    String lower = name.toLowerCase(Locale.ROOT);
    if (name.equals("LOG")) {
      return "; write log10(x) for a spreadsheet's LOG, and log(x) for its LN";
    }
    if (known.contains(lower) || SPELLED.containsKey(lower)) {
      return "; write " + SPELLED.getOrDefault(lower, lower + "(...)");
    }
    return MISSING.contains(lower)
        ? ""
        : "; if it is a species or parameter, write " + name + " * (...) to multiply";
  }

  /** For a token where an operator was expected. */
  static String hint(String found) {
    return switch (found) {
      case "=" -> "; write == to compare";
      case "&", "and", "AND" -> "; write && for and";
      case "|", "or", "OR" -> "; write || for or";
      case "," -> "; decimals take a point";
      case "%" -> "; write mod(a, b) for a remainder, and 0.05 for 5%";
      case ":" ->
          "; write a range as in patch >= 1 && patch <= 5, or in a sweep as in { from = 1, to = 5, steps = 5 }";
      case "in" -> "; write patch == 1 || patch == 2";
      case "[" -> "; a subscript needs indices, as in indices { i { from = 1, to = 30 } }";
      default ->
          FormulaTokenizer.isName(found) || FormulaTokenizer.isNumber(found) || found.equals("(")
              ? "; write * to multiply"
              : "";
    };
  }
}
