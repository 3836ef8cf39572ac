package dev.patchwork.scenario.indices;

import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputLimits;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One of a scenario's {@code indices}.
 *
 * @param labels how each value is written in a name
 * @param values as numbers. A word's is its place, from 1
 * @param words the labels, if they are words; otherwise empty
 * @param node where it is defined
 */
record Index(
    String name, List<String> labels, double[] values, List<String> words, ConfigNode node) {
  private static final long LARGEST = 1_000_000_000_000L;

  int size() {
    return labels.size();
  }

  /** A minus sign cannot stand in a name. */
  static String label(double value) {
    return NumberText.exact(value).replace('-', 'm');
  }

  static Map<String, Index> read(ConfigNode block, Declarations declared) {
    Map<String, Index> indices = new LinkedHashMap<>();
    block.entries().forEach((name, node) -> indices.put(name, read(name, node, declared)));

    return indices;
  }

  private static Index read(String name, ConfigNode node, Declarations declared) {
    if (!FormulaParser.isName(name)) {
      throw node.fatal("'" + name + "' is not a valid name: use letters, digits and _");
    }
    if (node.isList()) {
      return listed(name, node);
    }
    if (!node.isBlock()) {
      throw node.fatal(
          "must be a range such as { from = 1, to = 30 }, or a list such as [egg, larva]");
    }
    long from = end(node.get("from"), declared).whole(-LARGEST, LARGEST, 1);
    long to = end(node.get("to"), declared).whole(from, LARGEST, from);
    if (to - from >= InputLimits.INDEX_VALUES) {
      throw node.fatal(
          "has " + (to - from + 1) + " values, more than the limit of " + InputLimits.INDEX_VALUES);
    }
    return numbers(name, node, LongStream.rangeClosed(from, to).asDoubleStream().toArray());
  }

  /** One end of a range, with its number in place of a formula. */
  private static ConfigNode end(ConfigNode node, Declarations declared) {
    String text = node.required().text("1").strip();
    if (!Double.isNaN(Decimals.parse(text))) {
      return node;
    }
    try {
      return ConfigNode.ofText(
          node.path(), node.origin(), NumberText.exact(NumberText.snapped(declared.value(text))));
    } catch (SyntaxException e) {
      throw node.fatal(
          "must be a whole number or a formula in parameters, not " + text + ": " + e.reason());
    }
  }

  private static Index listed(String name, ConfigNode node) {
    List<ConfigNode> items = node.items(InputLimits.INDEX_VALUES);
    List<String> texts = items.stream().map(item -> item.text("a")).toList();
    Index index;
    if (texts.stream().allMatch(FormulaParser::isName)) {
      index =
          new Index(
              name,
              texts,
              IntStream.rangeClosed(1, texts.size()).asDoubleStream().toArray(),
              texts,
              node);
    } else if (texts.stream().allMatch(text -> Decimals.whole(text).isPresent())) {
      index =
          numbers(
              name,
              node,
              items.stream()
                  .mapToDouble(item -> (double) item.whole(-LARGEST, LARGEST, 0))
                  .toArray());
    } else {
      throw node.fatal(
          "must list either whole numbers or words of letters, digits and _;"
              + " give other values to a parameter, as in \"p["
              + name
              + "]\" = [0.1, 0.25]");
    }
    if (texts.isEmpty() || Set.copyOf(index.labels).size() < texts.size()) {
      throw node.fatal(texts.isEmpty() ? "needs at least one value" : "repeats a value");
    }
    return index;
  }

  private static Index numbers(String name, ConfigNode node, double[] values) {
    return new Index(
        name, DoubleStream.of(values).mapToObj(Index::label).toList(), values, List.of(), node);
  }

  /** Whether {@code --set} has changed it. */
  boolean isOverridden() {
    return node.origin().override()
        || (node.isBlock()
            && node.entries().values().stream().anyMatch(end -> end.origin().override()));
  }
}
