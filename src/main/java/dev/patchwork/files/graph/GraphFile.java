package dev.patchwork.files.graph;

import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A network in a format that names its nodes and edges itself.
 *
 * @param nodes the column patch, and then their attributes
 * @param edges the columns from and to, and then their attributes
 * @param degrees whether it declares x and y to be longitude and latitude
 */
public record GraphFile(Optional<Table> nodes, Table edges, boolean degrees) {
  /** The attribute of an edge that says directed or undirected. No file can spell it. */
  public static final String DIRECTION = "\0direction";

  private static final Pattern GML =
      Pattern.compile("(?im)^\\s*+(?:(?:creator|version)\\s[^\\n\\[]*?)?graph\\s*+\\[");

  /** KONECT's first line, or SNAP's. */
  private static final Pattern DIRECTED =
      Pattern.compile("(?im)^(%\\s*asym\\b|[#%]\\s*directed\\b(?!\\s*[:=]\\s*(false|no|0)))");

  /** Empty for a plain table. */
  public static Optional<GraphFile> read(TableFile file) {
    String head = head(file);
    String first =
        head.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("%") && !line.startsWith("#"))
            .findFirst()
            .orElse("");
    if (first.startsWith("<")
        && (head.contains("<?xml") || head.contains("<graph") || head.contains("<gexf"))) {
      return Optional.of(new GraphMl(file).read());
    }
    if (head.stripLeading().toLowerCase(Locale.ROOT).matches("(?s)%+\\s*matrixmarket.*")) {
      return Optional.of(new MatrixMarket(file).read());
    }
    if (file.file().label().matches("(?i).*\\.lgl(\\.gz)?")) {
      throw file.start().fatal("is in LGL form, which is not read; write it as GraphML or GML");
    }
    if (first.matches("(?i)\\*\\s*(vertices|network)\\b.*")) {
      return Optional.of(new Pajek(file).read());
    }
    return GML.matcher(head).find()
        ? Optional.of(new Gml(file).read())
        : head.isEmpty() ? Optional.empty() : DictionaryEdges.read(file);
  }

  /** Whether a comment above a plain list of edges says that they are directed. */
  public static boolean declaresDirected(TableFile file) {
    return DIRECTED.matcher(head(file)).find();
  }

  private static String head(TableFile file) {
    String text = file.file().isWorkbook() ? "" : file.file().text();
    return text.substring(0, Math.min(text.length(), 1 << 16));
  }
}
