package dev.patchwork.files.graph;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.table.Cells;
import dev.patchwork.files.table.TableFile;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a square matrix in Matrix Market form. Its rows are the sources, and count from 1. */
final class MatrixMarket {
  private static final Pattern BANNER =
      Pattern.compile(
          "(?i)\\s*%+\\s*matrixmarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|(?:unsigned-)?integer|pattern)\\s+(general|symmetric)");

  private final TableFile file;
  private final Words words;
  private final GraphBuilder graph;

  MatrixMarket(TableFile file) {
    this.file = file;
    words = new Words(file, '%');
    graph = new GraphBuilder(file);
  }

  GraphFile read() {
    Matcher banner = BANNER.matcher(file.file().text());
    if (!banner.lookingAt()) {
      throw file.start()
          .fatal(
              "a Matrix Market file must hold a real, integer or pattern matrix that is general or symmetric");
    }
    boolean dense = banner.group(1).equalsIgnoreCase("array");
    boolean general = banner.group(3).equalsIgnoreCase("general");
    long[] size =
        words.nextLine().stream().mapToLong(word -> Decimals.whole(word).orElse(-1)).toArray();
    if (size.length != (dense ? 2 : 3) || size[0] < 1 || size[0] != size[1]) {
      throw words
          .at()
          .fatal(
              "expected the size of a square matrix, as rows, columns"
                  + (dense ? "" : " and entries"));
    }
    graph.numberNodes(words.at().line(), size[0], id -> Map.of());
    long expected = !dense ? size[2] : general ? size[0] * size[0] : size[0] * (size[0] + 1) / 2;
    int width = dense ? 1 : banner.group(2).equalsIgnoreCase("pattern") ? 2 : 3;
    long entries = 0;
    // A dense matrix runs down its columns, and if it is symmetric, from the diagonal.
    long row = 1;
    long column = 1;
    for (List<String> line = words.nextLine();
        !line.isEmpty();
        line = words.nextLine(), entries++) {
      if (line.size() != width) {
        throw words
            .at()
            .fatal("an entry of this matrix has " + width + " numbers, and not " + line.size());
      }
      if (!dense || Cells.number(line.get(0)) != 0) {
        String from = dense ? Long.toString(row) : line.get(0);
        String to = dense ? Long.toString(column) : line.get(1);
        Map<String, String> weight = width == 2 ? Map.of() : Map.of("weight", line.get(width - 1));
        graph.edge(words.at().line(), from, to, weight);
        if (!general && !from.equals(to)) {
          // The other triangle is only left unwritten, so space.directed cannot drop it.
          graph.edge(words.at().line(), to, from, weight);
        }
      }
      if (++row > size[0]) {
        column++;
        row = general ? 1 : column;
      }
    }
    if (entries != expected) {
      throw words.at().fatal("has " + entries + " entries, and its size line promises " + expected);
    }
    return graph.build(true);
  }
}
