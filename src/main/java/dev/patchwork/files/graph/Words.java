package dev.patchwork.files.graph;

import dev.patchwork.files.Location;
import dev.patchwork.files.table.TableFile;
import java.util.ArrayList;
import java.util.List;

/** The words of a text, in which quotes join several and a bracket is one of its own. */
final class Words {
  private final String text;
  private final Location start;
  private final char comment;
  private int at;
  private long line = 1;

  /** {@code comment} begins one where a word would. */
  Words(TableFile file, char comment) {
    text = file.file().text();
    start = file.start();
    this.comment = comment;
  }

  /** Of the latest word. */
  Location at() {
    return start.at(line);
  }

  /** With its quotes, or empty at the end. */
  String next() {
    skip(true);
    int from = at;
    if (at < text.length() && text.charAt(at) == '"') {
      do {
        at = text.indexOf('"', at + 1);
      } while (at > 0
          && text.charAt(at - 1) == '\\'
          && at + 1 < text.length()
          && "\n ]".indexOf(text.charAt(at + 1)) < 0);
      if (at++ < 0) {
        throw at().fatal("a quote is not closed");
      }
      line += text.substring(from, at).chars().filter(c -> c == '\n').count();
    } else {
      while (at < text.length()
          && !isSpace(text.charAt(at))
          && (at == from || (!isBracket(at) && !isBracket(from)))) {
        at++;
      }
    }
    return text.substring(from, at);
  }

  /** The words of the next line that has any; none at the end. */
  List<String> nextLine() {
    List<String> words = new ArrayList<>();
    for (skip(true); at < text.length() && text.charAt(at) != '\n'; skip(false)) {
      words.add(next());
    }
    return words;
  }

  static String unquoted(String word) {
    return word.startsWith("\"") ? word.substring(1, word.length() - 1).strip() : word;
  }

  private boolean isBracket(int place) {
    return text.charAt(place) == '[' || text.charAt(place) == ']';
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || c == '\u00a0';
  }

  private void skip(boolean overLines) {
    for (boolean remark = false; at < text.length(); at++) {
      char c = text.charAt(at);
      remark = c != '\n' && (remark || c == comment);
      if (c == '\n' ? !overLines : !remark && !isSpace(c)) {
        return;
      }
      line += c == '\n' ? 1 : 0;
    }
  }
}
