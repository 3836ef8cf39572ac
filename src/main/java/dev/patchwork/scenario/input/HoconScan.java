package dev.patchwork.scenario.input;

import dev.patchwork.expression.CommaNumbers;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.InputProblems;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Doubts the text that HOCON reads otherwise than a person would: a key that is given twice between
 * the same braces, // as a division, and a comma inside a number. The library keeps no trace of
 * these, so this goes over a text that it has accepted.
 */
final class HoconScan {
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");
  private static final Pattern PART =
      Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\".]++)|\\.");

  private final HoconDocument document;
  private final InputProblems problems;
  private final String text;

  /** The comments that directly follow a value with //, each as its start and the key. */
  private final Map<Integer, String> slashes = new LinkedHashMap<>();

  private final Set<String> words = new HashSet<>();
  private final List<Given> topLevel = new ArrayList<>();
  private int at;

  /** A value that is no block. */
  record Given(List<String> path, int offset) {}

  /** A key's value as it is written, and where. That of a block is empty. */
  private record Written(String value, int offset) {
    /** A substitution may bring a block, which merges, and a longer list may keep all items. */
    boolean isLostTo(Written later) {
      if (value.isEmpty() || later.value.isEmpty()) {
        return !(value + later.value).matches("(?s)(\\$\\{.*)?");
      }
      return !items(later.value).containsAll(items(value));
    }

    private static Set<String> items(String value) {
      return Set.copyOf(
          List.of(
              value.matches("\\[[^\\[{\"]*]")
                  ? value.split("[\\[\\],\\s]+")
                  : new String[] {value}));
    }
  }

  private HoconScan(HoconDocument document, InputProblems problems) {
    this.document = document;
    this.problems = problems;
    text = document.text();
  }

  /** Returns the values that the text gives outside lists. */
  static List<Given> of(HoconDocument document, InputProblems problems) {
    HoconScan scan = new HoconScan(document, problems);
    scan.skipBlank();
    scan.at += scan.peek() == '{' ? 1 : 0;
    scan.fields(new HashMap<>(), List.of(), true);
    scan.slashes.forEach(scan::checkComment);
    return scan.topLevel;
  }

  private char peek() {
    return at < text.length() ? text.charAt(at) : '\0';
  }

  private boolean atComment() {
    return peek() == '#' || text.startsWith("//", at);
  }

  private void skipBlank() {
    while (at < text.length()
        && (peek() == ','
            || Character.isWhitespace(peek())
            || Character.isSpaceChar(peek())
            || atComment())) {
      at = document.next(at);
    }
  }

  /** Up to and over the closing brace. {@code keys} has those between these braces so far. */
  private void fields(Map<List<String>, Written> keys, List<String> outer, boolean reachable) {
    for (skipBlank(); at < text.length() && peek() != '}'; skipBlank()) {
      int start = at;
      boolean include =
          text.startsWith("include", at)
              && text.substring(at, Math.min(text.length(), at + 40))
                  .matches("(?s)include\\s+(\"|\\w+\\().*");
      while (at < text.length() && (include ? ",\n}" : "=:{+").indexOf(peek()) < 0) {
        at = document.next(at);
      }
      if (!include) {
        field(keys, outer, reachable, start);
      }
    }
    at++;
  }

  private void field(
      Map<List<String>, Written> keys, List<String> outer, boolean reachable, int start) {
    List<String> key = key(text.substring(start, Math.min(at, text.length())).strip());
    List<String> path = Stream.concat(outer.stream(), key.stream()).toList();
    words.addAll(key);
    boolean appends = peek() == '+';
    at += appends ? 2 : peek() == '{' ? 0 : 1;
    skipBlank();
    boolean block = peek() == '{';
    int from = at;
    value(path, reachable);
    String value =
        block
            ? ""
            : text.substring(Math.min(from, text.length()), Math.min(at, text.length())).strip();
    if (value.equals("null")) {
      keys.keySet().removeIf(other -> Collections.indexOfSubList(other, key) == 0);
    } else {
      // These build on the earlier value, or may leave it as it is.
      boolean builds =
          appends || value.contains("${?") || value.contains("${" + String.join(".", path) + "}");
      for (int length = 1; length <= key.size(); length++) {
        Written now = new Written(length < key.size() ? "" : value, start);
        Written earlier = keys.put(key.subList(0, length), now);
        if (earlier != null && !builds && earlier.isLostTo(now)) {
          doubt(
              start,
              String.join(".", key.subList(0, length))
                  + " is given twice, so the value on line "
                  + document.lineAt(earlier.offset)
                  + " would be lost; keep one of them. Each entry of a list has its own braces, and += appends one");
        }
      }
      if (reachable && !block && !builds) {
        topLevel.add(new Given(path, start));
      }
    }
  }

  private static List<String> key(String written) {
    List<String> parts = new ArrayList<>(List.of(""));
    PART.matcher(written)
        .results()
        .forEach(
            part -> {
              if (part.group().equals(".")) {
                parts.add("");
              } else {
                parts.set(
                    parts.size() - 1,
                    parts.get(parts.size() - 1)
                        + Objects.requireNonNullElse(part.group(1), part.group()));
              }
            });
    return parts;
  }

  /** Blocks that follow each other on a line are one block. */
  private void value(List<String> path, boolean reachable) {
    Map<List<String>, Written> keys = new HashMap<>();
    int start = at;
    while (at < text.length() && ",\n}]".indexOf(peek()) < 0 && !atComment()) {
      if (peek() == '{' || peek() == '[') {
        if (text.charAt(at++) == '{') {
          fields(keys, path, reachable);
        } else {
          items(path);
        }
        start = -1;
      } else {
        at =
            text.startsWith("${", at) ? Math.max(at, text.indexOf('}', at)) + 1 : document.next(at);
      }
    }
    if (start >= 0 && start < at && at <= text.length()) {
      if (path.contains("species") || path.contains("name")) {
        WORD.matcher(text).region(start, at).results().forEach(word -> words.add(word.group()));
      }
      if (peek() == '#' && text.substring(start, at).matches("(?is).*\\.xls[xm]\"?")) {
        doubt(
            at,
            "# starts a comment, so the sheet's name would be lost; write both in quotes, as in \"book.xlsx#Sheet\"");
      }
      if (text.startsWith("//", at) && text.charAt(start) != '"') {
        slashes.put(at, path.isEmpty() ? "" : path.get(path.size() - 1));
      }
    }
  }

  private void items(List<String> path) {
    int start = at;
    for (skipBlank(); at < text.length() && peek() != ']' && peek() != '}'; skipBlank()) {
      value(path, false);
    }
    String items = text.substring(start, Math.min(at++, text.length()));
    if (items.chars().noneMatch(c -> "[{\"".indexOf(c) >= 0)) {
      CommaNumbers.find(items.replaceAll("(#|//).*", ""))
          .ifPresent(number -> doubt(start, CommaNumbers.advice(number)));
    }
  }

  /** A remark has words of its own, and a divisor has only the scenario's names. */
  private void checkComment(int start, String key) {
    String rest = text.substring(start + 2, document.next(start)).replaceFirst("[#,}\\]].*", "");
    Set<String> names = new HashSet<>();
    try {
      FormulaParser.parse(
          rest,
          name -> {
            names.add(name);
            return Expression.Constant.ONE;
          });
    } catch (SyntaxException e) {
      return;
    }
    if (words.containsAll(names) && !names.contains(key)) {
      doubt(
          start,
          "// starts a comment, so '"
              + rest.strip()
              + "' would be lost; to divide and round down, write \"floor(a / b)\", and start a comment with #");
    }
  }

  private void doubt(int offset, String problem) {
    problems.doubt(document.where(document.lineAt(offset)) + ": " + problem);
  }
}
