package dev.patchwork.files.graph;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.Location;
import dev.patchwork.files.XmlInput;
import dev.patchwork.files.table.TableFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads GraphML. */
final class GraphMl {
  private final TableFile file;
  private final GraphBuilder graph;
  private final Map<String, String> attributeNames = new HashMap<>();

  /** For nodes and for edges, the attributes that have a default. */
  private final Map<String, Map<String, String>> defaults =
      Map.of("node", new LinkedHashMap<>(), "edge", new LinkedHashMap<>());

  private @Nullable Boolean directed;
  private String key = "";
  private String domain = "";

  GraphMl(TableFile file) {
    this.file = file;
    graph = new GraphBuilder(file);
  }

  GraphFile read() {
    try {
      XMLStreamReader xml = XmlInput.open(file.file());
      // For each element that is open, the attributes to which a <data> in it belongs.
      Deque<Map<String, String>> open = new ArrayDeque<>();
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          if (open.isEmpty() && !xml.getLocalName().equals("graphml")) {
            throw at(xml)
                .fatal("is XML but not GraphML; save the graph as GraphML or as an edge list");
          }
          open.push(element(xml, open.isEmpty() ? graph.data : open.element()));
        }
        if (xml.isEndElement()) {
          open.pop();
        }
      }
    } catch (XMLStreamException e) {
      throw XmlInput.malformed(file.file(), e, file.start().problems());
    }
    if (directed == null) {
      throw file.start().fatal("has no <graph>");
    }
    return graph.build(directed);
  }

  private Map<String, String> element(XMLStreamReader xml, Map<String, String> outer)
      throws XMLStreamException {
    Map<String, String> data =
        new LinkedHashMap<>(defaults.getOrDefault(xml.getLocalName(), Map.of()));
    switch (xml.getLocalName()) {
      case "graphml" -> data = outer;
      case "key" -> {
        key = attribute(xml, "attr.name", "");
        domain = attribute(xml, "for", "all");
        attributeNames.put(attribute(xml, "id", ""), key);
      }
      case "default" -> {
        String value = text(xml);
        defaults.forEach(
            (kind, values) -> {
              if (!key.isEmpty() && (domain.equals(kind) || domain.equals("all"))) {
                values.put(key, value);
              }
            });
      }
      case "graph" -> {
        if (directed != null) {
          throw at(xml).fatal("has a second or nested <graph>; keep one");
        }
        directed = attribute(xml, "edgedefault", "undirected").equals("directed");
        data = outer;
      }
      case "node" -> graph.node(at(xml).line(), attribute(xml, "id", ""), data);
      case "edge" -> {
        String own = attribute(xml, "directed", "");
        if (!own.isEmpty()) {
          data.put(GraphFile.DIRECTION, GraphBuilder.direction(own.matches("(?i)true|1")));
        }
        graph.edge(
            at(xml).line(), attribute(xml, "source", ""), attribute(xml, "target", ""), data);
      }
      case "data" -> {
        String id = attribute(xml, "key", "");
        outer.put(attributeNames.getOrDefault(id, id), text(xml));
        outer.remove("");
      }
      case "hyperedge" -> throw at(xml).fatal("has a <hyperedge>, and a link has only two ends");
      default -> {}
    }
    return data;
  }

  /** An element's own text, without that of a drawing program's elements inside it. */
  private static String text(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      xml.next();
      depth += xml.isStartElement() ? 1 : xml.isEndElement() ? -1 : 0;
      text.append(
          depth == 1 && (xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA)
              ? xml.getText()
              : "");
    }
    return InputFile.tidied(text.toString().strip());
  }

  private static String attribute(XMLStreamReader xml, String name, String fallback) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), fallback).strip();
  }

  private Location at(XMLStreamReader xml) {
    return file.start().at(xml.getLocation().getLineNumber());
  }
}
