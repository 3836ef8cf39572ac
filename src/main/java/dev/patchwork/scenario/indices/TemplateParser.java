package dev.patchwork.scenario.indices;

import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the names, subscripts and sums in a text. The rest of its syntax is for its own reader. */
final class TemplateParser {
  private static final int MOST_NESTING = 20;
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?\\d++)?|[\\p{L}_][\\p{L}\\d_₀-₉]*+|(?<![\\p{L}\\d_₀-₉)\\]])'(?:[^']|'')*+'|[\\h\\v]++|.");

  private final List<String> tokens;
  private int next;
  private int nesting;

  private TemplateParser(String text) {
    tokens = TOKEN.matcher(text).results().map(MatchResult::group).toList();
  }

  static Template parse(String text) throws SyntaxException {
    return new TemplateParser(text).until(Set.of());
  }

  /** Up to the end, or to one of these tokens outside all parentheses. */
  private Template until(Set<String> ends) throws SyntaxException {
    if (++nesting > MOST_NESTING) {
      throw new SyntaxException(
          "subscripts and sums are nested deeper than the limit of " + MOST_NESTING + " levels");
    }
    List<Template.Part> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (int open = 0; next < tokens.size() && !(open == 0 && ends.contains(tokens.get(next))); ) {
      String token = tokens.get(next++);
      open += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
      // A text that is compared with a patch's name is no word of an index.
      Template.Part part = token.startsWith("'") && isBesideName() ? null : part(token);
      if (part == null) {
        text.append(token);
      } else {
        parts.add(new Template.Text(text.toString()));
        parts.add(part);
        text.setLength(0);
      }
    }
    parts.add(new Template.Text(text.toString()));
    nesting--;
    return new Template(List.copyOf(parts));
  }

  private Template.@Nullable Part part(String token) throws SyntaxException {
    if (token.length() > 1 && token.startsWith("'")) {
      return new Template.Name(token.substring(1, token.length() - 1), true);
    }
    if (!FormulaParser.isName(token)) {
      return null;
    }
    if (accept("[")) {
      return member(token);
    }
    if (token.equals("sum") && accept("(")) {
      return sum();
    }
    return peek().equals("(") ? null : new Template.Name(token, false);
  }

  private boolean isBesideName() {
    String before = String.join("", tokens.subList(Math.max(0, next - 6), next - 1));
    String after = String.join("", tokens.subList(next, Math.min(tokens.size(), next + 5)));
    return before.matches("(?s)(.*\\W)?name\\s*[=!]=\\s*")
        || after.matches("(?s)\\s*[=!]=\\s*name(\\W.*)?");
  }

  private Template.Member member(String family) throws SyntaxException {
    List<Template> subscripts = new ArrayList<>();
    do {
      subscripts.add(until(Set.of(",", "]")));
    } while (accept(","));
    if (!accept("]")) {
      throw new SyntaxException("the [ after " + family + " is not closed");
    }
    if (peek().equals("[")) {
      throw new SyntaxException(
          "write several subscripts in one pair of brackets, as in " + family + "[i, j]");
    }
    return new Template.Member(family, List.copyOf(subscripts));
  }

  private Template.Sum sum() throws SyntaxException {
    Template term = until(Set.of("for", ")"));
    List<String> over = new ArrayList<>();
    while (accept("for") || (!over.isEmpty() && accept(","))) {
      over.add(peek());
      accept(peek());
    }
    Optional<Template> condition =
        accept("if") ? Optional.of(until(Set.of(")"))) : Optional.empty();
    if (over.isEmpty() || !accept(")")) {
      throw new SyntaxException("a sum is written sum(X[j] for j), or sum(X[j] for j if j != i)");
    }
    return new Template.Sum(term, List.copyOf(over), condition);
  }

  private int afterSpace() {
    return next < tokens.size() && tokens.get(next).matches("[\\h\\v]+") ? next + 1 : next;
  }

  private String peek() {
    return afterSpace() < tokens.size() ? tokens.get(afterSpace()) : "";
  }

  private boolean accept(String token) {
    boolean found = peek().equals(token);
    next = found ? Math.min(tokens.size(), afterSpace() + 1) : next;
    return found;
  }
}
