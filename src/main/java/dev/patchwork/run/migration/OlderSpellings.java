package dev.patchwork.run.migration;

import dev.patchwork.files.InputProblems;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ScenarioKeys;
import dev.patchwork.scenario.input.ScenarioKeys.Holds;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The times and dates of formats 1 and 2, in today's words for what they meant then. */
final class OlderSpellings {
  private static final Pattern TIME =
      Pattern.compile(
          "run\\.(until|at|every|window)|output\\..*every|interventions\\.(at|every)|invasion\\.burn-in|series\\.[^.]+\\.repeat");

  /** A unit multiplied all that stood before it. */
  private static final Pattern WITH_UNIT = Pattern.compile("(.*[\\p{L}\\p{N}_.)\\]])\\s+(\\p{L}+)");

  private static final Pattern DATE =
      Pattern.compile("(?<![\\p{L}\\d_.'\"])(\\d{4})-(\\d\\d)-(\\d\\d)(?![\\p{L}\\d_.'\"])");

  private OlderSpellings() {}

  static ConfigNode respelt(ConfigNode root) {
    return root.mapTexts(node -> node.withText(meant(node, unitsKnown(node))));
  }

  /** The first value that means something else today, as the end of a sentence about a release. */
  static Optional<String> firstMisread(ConfigNode root) {
    List<String> misread = new ArrayList<>();
    root.mapTexts(
        node -> {
          String known = unitsKnown(node);
          if (!meant(node, known).equals(known)) {
            misread.add(
                "read " + node.path() + " = \"" + node.text("") + "\" as " + meant(node, known));
          }
          return node;
        });
    return misread.stream().findFirst().map(InputProblems::printable);
  }

  /** Abbreviations had any case, and m stood for minutes. */
  private static String unitsKnown(ConfigNode node) {
    String text = node.text("");
    if (!node.path().equals("time-unit") && !TIME.matcher(ScenarioKeys.keyOf(node)).matches()) {
      return text;
    }
    return Pattern.compile(
            node.path().equals("time-unit")
                ? "\\p{L}+"
                : "(?<=^[-+.\\deE]{0,99}[.\\d]|[\\p{L}\\p{N}_.)\\]]\\s{1,9})\\p{L}+$")
        .matcher(text.strip())
        .replaceFirst(
            word ->
                UnitOfTime.named(word.group()).isPresent()
                    ? word.group()
                    : word.group().equalsIgnoreCase("m")
                        ? "minutes"
                        : word.group().toLowerCase(Locale.ROOT));
  }

  private static String meant(ConfigNode node, String text) {
    String key = ScenarioKeys.keyOf(node);
    boolean time = TIME.matcher(key).matches();
    if (!time && !key.startsWith("sweep.") && !ScenarioKeys.holds(key, Holds.FORMULA)) {
      return text;
    }
    String arithmetic = DATE.matcher(text).replaceAll("$1 - $2 - $3");
    Matcher parts = WITH_UNIT.matcher(arithmetic);
    return time && parts.matches() && isSum(parts.group(1))
        ? "(" + parts.group(1) + ") " + parts.group(2)
        : arithmetic;
  }

  /** Whether more than a product stands outside brackets. */
  private static boolean isSum(String formula) {
    String outside = formula.replaceAll("(?<=[\\d.][eE])[-+]|^\\s*[-+]|(?<=[*/^])\\s*[-+]", "");
    for (String before = ""; !before.equals(outside); ) {
      before = outside;
      outside = outside.replaceAll("\\([^()]*\\)|\\[[^\\[\\]]*]", "");
    }
    return outside.matches(".*[-+−–<>=&|].*");
  }
}
