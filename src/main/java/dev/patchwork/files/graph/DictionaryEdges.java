package dev.patchwork.files.graph;

import dev.patchwork.files.table.TableFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the list that NetworkX writes by default: a b {'weight': 2}. */
final class DictionaryEdges {
  private static final Pattern EDGE = Pattern.compile("([^{]+?)([,;\\t ])([^{]+?)\\2 *\\{(.*)\\}");
  private static final Pattern ENTRY =
      Pattern.compile("['\"]([^'\"]+)['\"]:\\s*(?:np\\.\\w+\\()?('[^']*'|[^,)]+)");

  private DictionaryEdges() {}

  /** Empty for any other file. */
  static Optional<GraphFile> read(TableFile file) {
    String text = file.file().text().stripTrailing();
    List<String> lines = text.endsWith("}") ? text.lines().map(String::strip).toList() : List.of();
    Predicate<String> counts = line -> !line.isEmpty() && !line.startsWith("#");
    if (lines.stream().filter(counts).findFirst().filter(line -> line.endsWith("}")).isEmpty()) {
      return Optional.empty();
    }
    AttributeRows rows = new AttributeRows("from", "to");
    for (int i = 0; i < lines.size(); i++) {
      Matcher edge = EDGE.matcher(lines.get(i));
      if (counts.test(lines.get(i))) {
        if (!edge.matches() || edge.group(3).strip().contains(edge.group(2))) {
          throw file.start()
              .at(i + 1L)
              .fatal("expected two names without spaces and their data, as in a b {'weight': 2}");
        }
        Map<String, String> cells = new LinkedHashMap<>();
        ENTRY
            .matcher(edge.group(4))
            .results()
            .forEach(entry -> cells.put(entry.group(1), entry.group(2).strip()));
        rows.add(i + 1L, List.of(edge.group(1).strip(), edge.group(3).strip()), cells);
      }
    }
    return Optional.of(new GraphFile(Optional.empty(), rows.table(file), false));
  }
}
