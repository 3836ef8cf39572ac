package dev.patchwork.expression;

import java.util.List;
import java.util.Map;

/** Cuts a formula into numbers, names and symbols, one at a time. */
final class FormulaTokenizer {
  private static final List<String> PAIRS = List.of("<=", ">=", "==", "!=", "&&", "||", "**");
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "**", "^", "−", "-", "–", "-", "×", "*", "·", "*", "≤", "<=", "≥", ">=", "≠", "!=", "’",
          "'", "′", "'");

  private final String text;
  private int position;
  private String current = "";

  FormulaTokenizer(String text) {
    this.text = text;
    take();
  }

  /** The next token, which is empty at the end. */
  String peek() {
    return current;
  }

  String take() {
    String taken = current;
    while (Character.isWhitespace(at(position)) || Character.isSpaceChar(at(position))) {
      position++;
    }
    int start = position;
    position = end(start);
    String token = text.substring(start, position);
    current = SYNONYMS.getOrDefault(token, token);
    return taken;
  }

  /** Whether the next token has no space on either side, as the sign in year-1. */
  boolean isSqueezed() {
    return position > 1 && !Character.isWhitespace(at(position - 2)) && isDigit(text, position);
  }

  boolean accept(String token) {
    boolean found = current.equals(token);
    if (found) {
      take();
    }
    return found;
  }

  /** The text from the next token up to the first bracket. */
  String arguments() {
    int end = position;
    while (end < text.length() && "()".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    return current + text.substring(position, end);
  }

  /** Whether == or != is next, and then a quote. */
  boolean comparesWithText() {
    String rest = text.substring(position).stripLeading();
    return (current.equals("==") || current.equals("!="))
        && (rest.startsWith("'") || rest.startsWith("\""));
  }

  static boolean isNumber(String token) {
    return isDigit(token, 0) || (token.startsWith(".") && isDigit(token, 1));
  }

  static boolean isName(String text) {
    return !text.isEmpty() && nameEnd(text, 0) == text.length();
  }

  /** Whether a token is a text in quotes. */
  static boolean isText(String token) {
    return token.length() > 1 && (token.startsWith("'") || token.startsWith("\""));
  }

  static String unquoted(String token) {
    String quote = token.substring(0, 1);
    return token.substring(1, token.length() - 1).replace(quote + quote, quote);
  }

  /** A quote is doubled inside a text. One that is not closed is a token of its own. */
  private int textEnd(int start) {
    int end = text.indexOf(at(start), start + 1);
    while (end > 0 && at(end + 1) == at(start)) {
      end = text.indexOf(at(start), end + 2);
    }
    return end < 0 ? start + 1 : end + 1;
  }

  private int end(int start) {
    if (start == text.length()) {
      return start;
    }
    // Straight after a name or a bracket it is a prime.
    if (at(start) == '"'
        || (at(start) == '\''
            && !(start > 0
                && !Character.isWhitespace(at(start - 1))
                && (isName(current) || current.equals(")"))))) {
      return textEnd(start);
    }
    if (isDigit(text, start) || (at(start) == '.' && isDigit(text, start + 1))) {
      return numberEnd(start);
    }
    for (String pair : PAIRS) {
      if (text.startsWith(pair, start)) {
        return start + 2;
      }
    }
    return Math.max(nameEnd(text, start), text.offsetByCodePoints(start, 1));
  }

  private int numberEnd(int start) {
    int end = digitsEnd(start);
    if (at(end) == '.') {
      end = digitsEnd(end + 1);
    }
    if (at(end) == 'e' || at(end) == 'E') {
      int exponent = at(end + 1) == '+' || at(end + 1) == '-' ? end + 2 : end + 1;
      return isDigit(text, exponent) ? digitsEnd(exponent) : end;
    }
    return end;
  }

  private int digitsEnd(int start) {
    int end = start;
    while (isDigit(text, end)) {
      end++;
    }
    return end;
  }

  private static int nameEnd(String text, int start) {
    int end = start;
    while (end < text.length()) {
      int c = text.codePointAt(end);
      boolean follows = isDigit(text, end) || (c >= '₀' && c <= '₉');
      if (!(Character.isLetter(c) || c == '_' || (end > start && follows))) {
        break;
      }
      end += Character.charCount(c);
    }
    return end;
  }

  private static boolean isDigit(String text, int index) {
    return index < text.length() && text.charAt(index) >= '0' && text.charAt(index) <= '9';
  }

  private char at(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }
}
