package dev.patchwork.files.graph;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.TableFile;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads Pajek's .net files. Arcs are directed, and edges are not. */
final class Pajek {
  private final Words words;
  private final GraphBuilder graph;
  private final Map<Long, Map<String, String>> vertices = new HashMap<>();
  private long count = -1;
  private long firstMode;
  private long matrixRow;

  Pajek(TableFile file) {
    words = new Words(file, '%');
    graph = new GraphBuilder(file);
  }

  GraphFile read() {
    String section = "";
    for (List<String> line = words.nextLine(); !line.isEmpty(); line = words.nextLine()) {
      if (line.contains("[")) {
        throw words
            .at()
            .fatal(
                "has times in brackets, but links and nodes last the whole run; give moves at set times as transfers");
      }
      if (line.get(0).startsWith("*")) {
        section = begin(line);
      } else if (section.equals("*vertices")) {
        vertex(line);
      } else if (section.equals("*matrix")) {
        matrixRow(line);
      } else {
        boolean list = section.endsWith("list");
        if (line.size() < 2 && !list) {
          throw words.at().fatal("a link needs the numbers of two vertices");
        }
        Map<String, String> data = list ? new HashMap<>() : attributes(line, 2, "weight");
        data.put(GraphFile.DIRECTION, GraphBuilder.direction(section.startsWith("*arcs")));
        for (String target : line.subList(1, list ? line.size() : 2)) {
          graph.edge(
              words.at().line(),
              Long.toString(number(line.get(0), count)),
              Long.toString(number(target, count)),
              data);
        }
      }
    }
    // Writers fill in the same place for all if they have none.
    if (vertices.values().stream()
            .map(data -> data.get("x") + " " + data.get("y"))
            .distinct()
            .count()
        == 1) {
      vertices.values().forEach(data -> data.keySet().removeAll(List.of("x", "y")));
    }
    graph.numberNodes(1, count, id -> vertices.getOrDefault(id, Map.of()));
    graph.nameByLabels();
    return graph.build(true);
  }

  private String begin(List<String> line) {
    String section = line.get(0).toLowerCase(Locale.ROOT);
    if (section.equals("*vertices") && count < 0 && line.size() > 1) {
      count = number(line.get(1), Long.MAX_VALUE);
      firstMode = line.size() > 2 ? number(line.get(2), count) : 0;
    } else if (!section.matches(count < 0 ? "\\*network" : "\\*((arcs|edges)(list)?|matrix)")) {
      throw words
          .at()
          .fatal(
              "expected *Vertices with their number, and then *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix, but found "
                  + line.get(0));
    }
    matrixRow = 0;
    return section;
  }

  private void vertex(List<String> line) {
    Map<String, String> data = attributes(line, 2, "x", "y", "z");
    data.remove("z");
    if (line.size() > 1) {
      data.put("label", Words.unquoted(line.get(1)));
    }
    if (vertices.put(number(line.get(0), count), data) != null) {
      throw words.at().fatal("the vertex " + line.get(0) + " is listed twice");
    }
  }

  /** The numbers from a place on, then any shape, and then keys with their values. */
  private static Map<String, String> attributes(List<String> line, int from, String... numbers) {
    Map<String, String> data = new LinkedHashMap<>(4);
    int at = from;
    for (;
        at < line.size()
            && at - from < numbers.length
            && !line.get(at).matches("(?!(?i:nan?|inf)$)\\p{L}.*");
        at++) {
      data.put(numbers[at - from], line.get(at));
    }
    for (at += (line.size() - at) % 2; at + 1 < line.size(); at += 2) {
      data.putIfAbsent(Words.unquoted(line.get(at)), Words.unquoted(line.get(at + 1)));
    }
    return data;
  }

  /** In a network of two modes, the rows are the first and the columns the second. */
  private void matrixRow(List<String> line) {
    if (line.size() != count - firstMode || ++matrixRow > (firstMode > 0 ? firstMode : count)) {
      throw words
          .at()
          .fatal(
              "a row of the matrix needs "
                  + (count - firstMode)
                  + " entries, and there is one row for each vertex");
    }
    for (int column = 0; column < line.size(); column++) {
      if (Cells.number(line.get(column)) != 0) {
        graph.edge(
            words.at().line(),
            Long.toString(matrixRow),
            Long.toString(firstMode + column + 1),
            Map.of(
                "weight",
                line.get(column),
                GraphFile.DIRECTION,
                GraphBuilder.direction(firstMode == 0)));
      }
    }
  }

  private long number(String word, long most) {
    long number = Decimals.whole(word).orElse(0);
    if (number < 1 || number > most) {
      throw words
          .at()
          .fatal(
              "expected a vertex's number from 1"
                  + (most == Long.MAX_VALUE ? "" : " to " + most)
                  + ", but found "
                  + word);
    }
    return number;
  }
}
