package dev.patchwork.files.graph;

import dev.patchwork.files.InputLimits;
import dev.patchwork.files.table.TableFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Gathers nodes that have ids, and the edges between those ids, in any order. */
final class GraphBuilder {
  /** The coordinate systems that are in degrees: WGS 84, NAD83 and ETRS89. */
  private static final Pattern DEGREES =
      Pattern.compile("(?is).*(epsg:+(4326|4269|4258)\\b|longlat|crs84).*|geog.*|wgs ?84");

  private final TableFile file;
  private final Map<String, Element> nodes = new LinkedHashMap<>();
  private final Deque<Element> edges = new ArrayDeque<>();

  /** The attributes of the graph itself. */
  final Map<String, String> data = new HashMap<>();

  private record Element(long line, List<String> ids, Map<String, String> data) {}

  GraphBuilder(TableFile file) {
    this.file = file;
  }

  /** The caller may go on to fill in the attributes. */
  void node(long line, String id, Map<String, String> attributes) {
    if (id.isEmpty() || nodes.put(id, new Element(line, List.of(id), attributes)) != null) {
      throw file.start().at(line).fatal("a node needs an id of its own, not '" + id + "'");
    }
  }

  /** The nodes 1 to n. */
  void numberNodes(long line, long count, LongFunction<Map<String, String>> attributes) {
    if (!InputLimits.holdsGraph(2.0 * (double) count, 0)) {
      throw file.start()
          .at(line)
          .fatal(count + " nodes are more than the limit, or than Java's memory holds");
    }
    LongStream.rangeClosed(1, count)
        .forEach(id -> node(line, Long.toString(id), attributes.apply(id)));
  }

  void edge(long line, String from, String to, Map<String, String> attributes) {
    edges.add(new Element(line, List.of(from, to), attributes));
  }

  static String direction(boolean directed) {
    return directed ? "directed" : "undirected";
  }

  /** A node is called by its attribute {@code name}, as igraph writes it, or else by its id. */
  GraphFile build(boolean directed) {
    AttributeRows listed = new AttributeRows("patch");
    Set<String> names = new HashSet<>();
    nodes.forEach(
        (id, node) -> {
          String name = name(id, node.line());
          if (!names.add(name)) {
            throw file.start().at(node.line()).fatal("two nodes have the name '" + name + "'");
          }
          listed.add(node.line(), List.of(name), node.data());
        });
    AttributeRows links = new AttributeRows("from", "to", GraphFile.DIRECTION);
    for (Element edge = edges.poll(); edge != null; edge = edges.poll()) {
      links.add(
          edge.line(),
          List.of(
              name(edge.ids().get(0), edge.line()),
              name(edge.ids().get(1), edge.line()),
              edge.data().getOrDefault(GraphFile.DIRECTION, direction(directed))),
          edge.data());
    }
    return new GraphFile(
        Optional.of(listed.table(file)),
        links.table(file),
        DEGREES.matcher(data.getOrDefault("crs", "")).matches());
  }

  /** Makes the labels the names, if the nodes have no names and each has a label of its own. */
  void nameByLabels() {
    if (nodes.values().stream()
            .filter(node -> !node.data().containsKey("name"))
            .map(node -> node.data().get("label"))
            .filter(Objects::nonNull)
            .distinct()
            .count()
        == nodes.size()) {
      nodes
          .values()
          .forEach(node -> node.data().put("name", node.data().getOrDefault("label", "")));
    }
  }

  private String name(String id, long line) {
    Element node = nodes.get(id);
    if (node == null) {
      throw file.start().at(line).fatal("the edge ends at '" + id + "', which is no node");
    }
    String name = node.data().getOrDefault("name", "");
    return name.isEmpty() ? node.ids().get(0) : name;
  }
}
