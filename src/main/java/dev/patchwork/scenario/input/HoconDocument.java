package dev.patchwork.scenario.input;

import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One HOCON text: a scenario, a file that it includes, or a {@code --set}. */
final class HoconDocument {
  private static final Pattern INDEXED_KEY =
      Pattern.compile("\"([^\"\\[]{1,99}+\\[[^\"]{0,99}+)\"\\s*+[=:{]");
  private static final Pattern KEY = Pattern.compile("([\\p{L}_][\\p{L}\\p{N}_]*+)\"?\\s*+[=:{.]");

  private final String label;
  private final String text;
  private final InputFolder folder;
  private final boolean override;
  private final String[] lines;
  private final Map<String, Map<String, Integer>> columns = new HashMap<>();

  HoconDocument(String label, String text, InputFolder folder, boolean override) {
    this.label = label;
    this.text = text;
    this.folder = folder;
    this.override = override;
    lines = text.split("\n", -1);
  }

  String text() {
    return text;
  }

  InputFolder folder() {
    return folder;
  }

  String where(int line) {
    return override || line < 1 ? label : label + ":" + line;
  }

  ValueOrigin origin(int line, InputProblems problems) {
    return new ValueOrigin(where(line), folder, override, problems);
  }

  String line(int line) {
    return line >= 1 && line <= lines.length ? lines[line - 1] : "";
  }

  /** Where on a line a key of a top-level block stands. The library keeps only the line. */
  int column(int line, String block, String key) {
    return columns
        .computeIfAbsent(line + block, unused -> keysAfter(line(line), block))
        .getOrDefault(key, 0);
  }

  private static Map<String, Integer> keysAfter(String line, String block) {
    Map<String, Integer> found = new HashMap<>();
    boolean inside = false;
    Matcher key = KEY.matcher(line);
    while (key.find()) {
      if (!inside && key.group(1).equals(block)) {
        inside = true;
        found.clear();
      }
      found.putIfAbsent(key.group(1), key.start());
    }
    Matcher indexed = INDEXED_KEY.matcher(line);
    while (indexed.find()) {
      found.putIfAbsent(indexed.group(1), indexed.start());
    }
    return found;
  }

  /** Refuses nesting that would overflow the library's stack, and counts the substitutions. */
  int scan(InputProblems problems) {
    int depth = 0;
    int dots = 0;
    int substitutions = 0;
    for (int at = 0; at < text.length(); at = next(at)) {
      char c = text.charAt(at);
      depth += c == '{' || c == '[' ? 1 : c == '}' || c == ']' ? -1 : 0;
      dots = c == '.' ? dots + 1 : ",=:{[\n".indexOf(c) >= 0 ? 0 : dots;
      substitutions += text.startsWith("${", at) || text.startsWith("+=", at) ? 1 : 0;
      if (depth > InputLimits.NESTING || dots > InputLimits.NESTING) {
        throw problems.fatal(
            where(lineAt(at))
                + ": nested deeper than the limit of "
                + InputLimits.NESTING
                + " levels");
      }
    }
    return substitutions;
  }

  /** The path in each {@code ${?path}}, with the line where it first stands. */
  Map<String, Integer> optionalSubstitutions() {
    Map<String, Integer> found = new LinkedHashMap<>();
    for (int at = 0; at < text.length(); at = next(at)) {
      if (text.startsWith("${?", at)) {
        found.putIfAbsent(text.substring(at + 3, find("}", at)).strip(), lineAt(at));
      }
    }
    return found;
  }

  int lineAt(int offset) {
    return 1 + (int) text.chars().limit(offset).filter(c -> c == '\n').count();
  }

  /** Steps over one character, comment or quoted string. */
  int next(int at) {
    if (text.charAt(at) == '#' || text.startsWith("//", at)) {
      return find("\n", at);
    }
    if (text.startsWith("\"\"\"", at)) {
      return find("\"\"\"", at + 3) + 3;
    }
    int end = at + 1;
    if (text.charAt(at) == '"') {
      while (end < text.length() && text.charAt(end) != '"' && text.charAt(end) != '\n') {
        end += text.charAt(end) == '\\' ? 2 : 1;
      }
      end++;
    }
    return end;
  }

  private int find(String what, int from) {
    int found = text.indexOf(what, from);
    return found < 0 ? text.length() : found;
  }
}
