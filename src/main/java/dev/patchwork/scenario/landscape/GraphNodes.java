package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A graph's nodes as its files name them, and the patches that they become. */
public final class GraphNodes {
  final NodeNames names = new NodeNames();

  private final BitSet leftOut = new BitSet();
  private final Set<Integer> leading = new LinkedHashSet<>();
  private boolean byAppearance;
  private int[] patches = new int[0];

  /** Keeps the order of appearance even if all names are numbers. */
  void keepOrder() {
    byAppearance = true;
  }

  /** Puts a node ahead of all that have not been put there. */
  void lead(int node) {
    leading.add(node);
  }

  void leaveOut(int node) {
    leftOut.set(node);
  }

  /** A node's patch once they are {@link #numbered}; −1 for none. */
  int patch(int node) {
    return node < 0 ? -1 : patches[node];
  }

  /** Whether a table's cell could be a patch's number, such as 2 or 2.0. */
  boolean isIndexOnGraph(String cell) {
    return isIndex(cell.replaceFirst("[.,]0{1,2}$", ""));
  }

  /** The patches' names: in order of appearance, or of value if every name is a whole number. */
  public List<String> numbered() {
    List<String> written = names.names();
    Stream<Integer> order = IntStream.range(0, written.size()).boxed();
    if (!byAppearance && written.stream().allMatch(GraphNodes::isIndex)) {
      order = order.sorted(Comparator.comparingLong(node -> Long.parseLong(written.get(node))));
    }
    List<String> ordered = new ArrayList<>();
    patches = new int[written.size()];
    Arrays.fill(patches, -1);
    for (int node : Stream.concat(leading.stream(), order).toList()) {
      if (patches[node] < 0 && !leftOut.get(node)) {
        patches[node] = ordered.size();
        ordered.add(written.get(node));
      }
    }
    return List.copyOf(ordered);
  }

  /** Gives the warnings about their spellings. */
  public void finish() {
    names.finish();
  }

  static boolean isIndex(String name) {
    return !name.isEmpty()
        && name.length() < 19
        && name.chars().allMatch(c -> c >= '0' && c <= '9');
  }

  /** A whole number in plain digits where it is written as NumPy does, as in 1.000000e+01. */
  static String plain(String name) {
    OptionalLong whole =
        name.length() > 2 && name.matches("\\d\\.\\d+[eE]\\+\\d\\d|\\d+\\.0+")
            ? Decimals.whole(name)
            : OptionalLong.empty();
    return whole.isPresent() && whole.getAsLong() < 1e15 && !name.contains("E")
        ? Long.toString(whole.getAsLong())
        : name;
  }

  static String quoteAdvice(String word) {
    return "a bare %1$s is a missing value, so write \"%1$s\" if it is a name".formatted(word);
  }
}
