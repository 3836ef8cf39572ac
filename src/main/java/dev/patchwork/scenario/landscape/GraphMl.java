package dev.patchwork.scenario.landscape;

import dev.patchwork.model.InputException;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputProblems;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML into a table of nodes and one of edges. It resolves no entity. */
final class GraphMl {
  private final InputFile file;
  private final InputProblems problems;
  private final Map<String, String> attributeNames = new HashMap<>();

  /** For nodes and for edges, the attributes that have a default. */
  private final Map<String, Map<String, String>> defaults =
      Map.of("node", new LinkedHashMap<>(), "edge", new LinkedHashMap<>());

  private final Map<String, Element> nodes = new LinkedHashMap<>();
  private final List<Element> edges = new ArrayList<>();
  private @Nullable Boolean directed;

  private record Element(int line, List<String> ids, Map<String, String> data) {}

  static boolean is(InputFile file) {
    String text = file.text();
    return text.stripLeading().startsWith("<")
        && (text.contains("<?xml") || text.contains("<graph"));
  }

  GraphMl(InputFile file, InputProblems problems) {
    this.file = file;
    this.problems = problems;
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      read(factory.createXMLStreamReader(new StringReader(file.text().strip())));
    } catch (XMLStreamException e) {
      throw fatal(
          e.getLocation() == null ? 1 : e.getLocation().getLineNumber(),
          "is not well-formed XML: "
              + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
    }
    if (directed == null) {
      throw fatal(1, "has no <graph>");
    }
  }

  private void read(XMLStreamReader xml) throws XMLStreamException {
    Map<String, String> data = new HashMap<>();
    String key = "";
    String domain = "";
    boolean root = true;
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      int line = xml.getLocation().getLineNumber();
      if (root && !xml.getLocalName().equals("graphml")) {
        throw fatal(line, "is XML but not GraphML; save the graph as GraphML or as an edge list");
      }
      root = false;
      switch (xml.getLocalName()) {
        case "key" -> {
          key = attribute(xml, "attr.name", "");
          domain = attribute(xml, "for", "all");
          attributeNames.put(attribute(xml, "id", ""), key);
        }
        case "default" -> setDefault(domain, key, text(xml));
        case "graph" -> {
          if (directed != null) {
            throw fatal(line, "has a second or nested <graph>; keep one");
          }
          directed = attribute(xml, "edgedefault", "undirected").equals("directed");
        }
        case "node", "edge" -> data = element(xml, line);
        case "data" -> {
          String id = attribute(xml, "key", "");
          data.put(attributeNames.getOrDefault(id, id), text(xml));
          data.remove("");
        }
        case "hyperedge" -> throw fatal(line, "has a <hyperedge>, and a link has only two ends");
        default -> {}
      }
      data = xml.isEndElement() || !xml.getLocalName().equals("graph") ? data : new HashMap<>();
    }
  }

  private void setDefault(String domain, String key, String value) {
    defaults.forEach(
        (kind, values) -> {
          if (!key.isEmpty() && (domain.equals(kind) || domain.equals("all"))) {
            values.put(key, value);
          }
        });
  }

  private Map<String, String> element(XMLStreamReader xml, int line) {
    Map<String, String> data =
        new LinkedHashMap<>(defaults.getOrDefault(xml.getLocalName(), Map.of()));
    if (xml.getLocalName().equals("node")) {
      String id = attribute(xml, "id", "");
      if (id.isEmpty() || nodes.put(id, new Element(line, List.of(id), data)) != null) {
        throw fatal(line, "a node needs an id of its own, not '" + id + "'");
      }
    } else if (!attribute(xml, "directed", String.valueOf(directed))
        .equals(String.valueOf(directed))) {
      throw fatal(line, "mixes directed and undirected edges; make all directed");
    } else {
      edges.add(
          new Element(
              line, List.of(attribute(xml, "source", ""), attribute(xml, "target", "")), data));
    }
    return data;
  }

  /** An element's own text, without that of a drawing program's elements inside it. */
  private static String text(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
      text.append(depth == 1 && xml.isCharacters() ? xml.getText() : "");
    }
    return text.toString().strip();
  }

  private static String attribute(XMLStreamReader xml, String name, String fallback) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), fallback);
  }

  boolean directed() {
    return Objects.requireNonNull(directed);
  }

  /** A node is called by its attribute name, as igraph writes it, or else by its id. */
  private String name(String id, int line) {
    Element node = nodes.get(id);
    if (node == null) {
      throw fatal(line, "the edge ends at '" + id + "', which is no node");
    }
    return node.data().getOrDefault("name", "").isEmpty()
        ? id
        : node.data().getOrDefault("name", id);
  }

  /** The column patch, and then the attributes. */
  CsvTable nodes() {
    AttributeRows rows = new AttributeRows(List.of("patch"));
    Set<String> names = new HashSet<>();
    nodes.forEach(
        (id, node) -> {
          if (!names.add(name(id, node.line()))) {
            throw fatal(node.line(), "two nodes have the name '" + name(id, node.line()) + "'");
          }
          rows.add(node.line(), List.of(name(id, node.line())), node.data());
        });
    return rows.table(file.label(), problems);
  }

  /** The columns from and to, and then the attributes. */
  CsvTable edges() {
    AttributeRows rows = new AttributeRows(List.of("from", "to"));
    edges.forEach(
        edge ->
            rows.add(
                edge.line(),
                edge.ids().stream().map(id -> name(id, edge.line())).toList(),
                edge.data()));
    return rows.table(file.label(), problems);
  }

  private InputException fatal(int line, String problem) {
    return problems.fatal(file.label() + ":" + line + ": " + problem);
  }
}
