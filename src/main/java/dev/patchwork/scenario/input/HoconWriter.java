package dev.patchwork.scenario.input;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes a tree as readable HOCON. Reading that and writing it again gives the same text. */
public final class HoconWriter {
  private static final Pattern WORD = Pattern.compile("[A-Za-z_][A-Za-z0-9_-]*");
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,18}(\\.\\d+)?([eE]-?\\d{1,2})?");
  private static final Pattern KEYWORD = Pattern.compile("(null|include).*|(true|false).+");

  /** Keys come in this order, and then alphabetically. */
  private static final List<String> KEYS =
      List.of(
          """
          description time-unit sbml name equation rate propensity at where when only indices parameters draws series environment formulas species
          reactions lottery territories propagules juvenile-mortality types mutation space lattice
          size boundary edges directed table movement initial patches interventions observables outcomes
          invasion sweep run output until every set keep method window from to steps scale"""
              .split("\\s"));

  private static final int BRIEF = 300;

  private HoconWriter() {}

  public static String text(ConfigNode root) {
    StringBuilder text = new StringBuilder();
    for (String key : keys(root, false)) {
      ConfigNode value = root.get(key);
      List<String> lines = new ArrayList<>();
      if (value.isBlock()) {
        for (String inner : keys(value, HoconReader.ORDERED.contains(key))) {
          lines.add(entry(inner, value.get(inner)));
        }
        text.append(key).append(" {").append(indented(lines)).append("}\n");
      } else if (value.isList() && value.items().stream().anyMatch(ConfigNode::isBlock)) {
        value.items().forEach(item -> lines.add(inline(item)));
        text.append(key).append(" = [").append(indented(lines)).append("]\n");
      } else {
        text.append(entry(key, value)).append('\n');
      }
    }
    return text.toString();
  }

  private static String indented(List<String> lines) {
    return lines.isEmpty() ? "" : "\n  " + String.join("\n  ", lines) + "\n";
  }

  private static List<String> keys(ConfigNode block, boolean asWritten) {
    List<String> keys = new ArrayList<>(block.entries().keySet());
    if (!asWritten) {
      Collections.sort(keys);
      keys.sort(Comparator.comparingInt(key -> Math.floorMod(KEYS.indexOf(key), KEYS.size() + 1)));
    }
    return keys;
  }

  private static String entry(String key, ConfigNode value) {
    return scalar(key) + (value.isBlock() ? " " : " = ") + inline(value);
  }

  /** A value on one line, shortened if it is long. */
  public static String brief(ConfigNode value) {
    String text = value.isBlock() || value.isList() ? inline(value) : value.text("");
    return text.length() > BRIEF ? text.substring(0, BRIEF) + " ..." : text;
  }

  private static String inline(ConfigNode value) {
    if (value.isBlock()) {
      StringJoiner entries = new StringJoiner(", ", "{ ", " }");
      keys(value, false).forEach(key -> entries.add(entry(key, value.get(key))));
      return entries.toString();
    }
    if (value.isList()) {
      StringJoiner items = new StringJoiner(", ", "[", "]");
      value.items().forEach(item -> items.add(inline(item)));
      return items.toString();
    }
    return scalar(value.text(""));
  }

  private static String scalar(String text) {
    boolean word = WORD.matcher(text).matches() && !KEYWORD.matcher(text).matches();
    return word || NUMBER.matcher(text).matches() ? text : ConfigUtil.quoteString(text);
  }
}
