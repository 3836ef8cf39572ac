package dev.patchwork.files.graph;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.table.TableFile;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads GML, as NetworkX, igraph and Gephi write it. */
final class Gml {
  private static final Pattern ENTITY =
      Pattern.compile("&(?:#(\\d{1,5})|#x(\\p{XDigit}{1,5})|(quot|amp|lt|gt));");
  private static final Map<String, String> NAMED =
      Map.of("quot", "\"", "amp", "&", "lt", "<", "gt", ">");

  private final Words words;
  private final GraphBuilder graph;
  private boolean begun;

  Gml(TableFile file) {
    words = new Words(file, '#');
    graph = new GraphBuilder(file);
  }

  GraphFile read() {
    list("", 0);
    graph.nameByLabels();
    return graph.build(isTrue(graph.data.getOrDefault("directed", "0")));
  }

  /** The plain values of a list, whose opening bracket has been read. */
  private Map<String, String> list(String path, int depth) {
    Map<String, String> values = new LinkedHashMap<>(4);
    for (String key = words.next(); !key.equals(depth == 0 ? "" : "]"); key = words.next()) {
      long line = words.at().line();
      String value = words.next();
      if (key.isEmpty() || value.isEmpty()) {
        throw words.at().fatal("is GML that ends too soon; a ] or a value is missing");
      }
      if (!(Character.isLetter(key.charAt(0)) || key.startsWith("_"))
          || value.equals("]")
          || depth > InputLimits.NESTING) {
        throw words
            .at()
            .at(line)
            .fatal("is no valid GML: expected a key and its value, but found " + key + " " + value);
      }
      if (value.equals("[")) {
        String inner = path + "/" + key.toLowerCase(Locale.ROOT);
        take(inner, line, list(inner, depth + 1));
      } else {
        values.put(key, unescaped(Words.unquoted(value)));
      }
    }
    return values;
  }

  private void take(String path, long line, Map<String, String> values) {
    switch (path) {
      case "/graph" -> {
        if (begun) {
          throw words.at().at(line).fatal("has a second graph; keep one");
        }
        begun = true;
        graph.data.putAll(values);
      }
      case "/graph/node" -> graph.node(line, values.getOrDefault("id", ""), values);
      case "/graph/edge" -> {
        // Gephi and Newman's networks call the weight value.
        move(values, "value", "weight", UnaryOperator.identity());
        move(values, "directed", GraphFile.DIRECTION, flag -> GraphBuilder.direction(isTrue(flag)));
        values.remove("id");
        graph.edge(
            line,
            Objects.requireNonNullElse(values.remove("source"), ""),
            Objects.requireNonNullElse(values.remove("target"), ""),
            values);
      }
      default -> {}
    }
  }

  private static void move(
      Map<String, String> values, String from, String to, UnaryOperator<String> convert) {
    if (values.containsKey(from) && !values.containsKey(to)) {
      values.put(to, convert.apply(values.remove(from)));
    }
  }

  private static boolean isTrue(String flag) {
    return flag.matches("(?i)1|true");
  }

  private static String unescaped(String text) {
    return !text.contains("&")
        ? text
        : InputFile.tidied(
            ENTITY
                .matcher(text)
                .replaceAll(
                    entity ->
                        Matcher.quoteReplacement(
                            entity.group(3) != null
                                ? NAMED.getOrDefault(entity.group(3), "")
                                : Character.toString(
                                    entity.group(1) != null
                                        ? Integer.parseInt(entity.group(1))
                                        : Integer.parseInt(entity.group(2), 16)))));
  }
}
