package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Location;
import dev.patchwork.model.space.Links;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The links between nodes, with their numbers, as an edge list or a matrix gives them. */
public final class EdgeList {
  private final List<String> columns;
  private final IntStream.Builder sources = IntStream.builder();
  private final IntStream.Builder targets = IntStream.builder();
  private final IntStream.Builder lines = IntStream.builder();
  private final List<DoubleStream.Builder> values;

  /** The one-way links that an undirected row adds behind its own. */
  private final BitSet back = new BitSet();

  private final Location file;
  private int count;

  EdgeList(List<String> columns, Location file) {
    this.columns = columns;
    this.file = file;
    values = columns.stream().map(unused -> DoubleStream.builder()).toList();
  }

  public List<String> columns() {
    return columns;
  }

  void add(int from, int to, boolean bothWays, long line, double... numbers) {
    for (int way = 0; way < (bothWays ? 2 : 1); way++) {
      sources.add(way == 0 ? from : to);
      targets.add(way == 0 ? to : from);
      lines.add((int) line);
      back.set(count++, way == 1);
      for (int i = 0; i < numbers.length; i++) {
        values.get(i).add(numbers[i]);
      }
    }
  }

  /** Once the nodes are numbered. Those that were left out take their links with them. */
  public Links links(GraphNodes nodes, int patches) {
    int[] from = sources.build().map(nodes::patch).toArray();
    int[] to = targets.build().map(nodes::patch).toArray();
    Arrays.setAll(from, link -> to[link] < 0 ? -1 : from[link]);
    Map<String, double[]> numbers = new TreeMap<>();
    for (int i = 0; i < columns.size(); i++) {
      numbers.put(columns.get(i), values.get(i).build().toArray());
    }
    mirrored(from, to, patches, numbers.values()).stream()
        .forEach(link -> Arrays.fill(from, link, link + 2, -1));
    return Links.of(patches, from, to, numbers);
  }

  /**
   * The undirected rows that only repeat another from its other end. A pair with more rows one way
   * than the other has a row for each contact, and those add up.
   */
  private BitSet mirrored(int[] from, int[] to, int patches, Collection<double[]> numbers) {
    int[] rows = back.stream().map(link -> link - 1).filter(link -> from[link] >= 0).toArray();
    Links pairs =
        Links.of(
                patches,
                IntStream.of(rows).map(row -> Math.min(from[row], to[row])).toArray(),
                IntStream.of(rows).map(row -> Math.max(from[row], to[row])).toArray(),
                Map.of("row", IntStream.of(rows).asDoubleStream().toArray()))
            .sorted();
    double[] row = Objects.requireNonNull(pairs.columns().get("row"));
    int[] line = lines.build().toArray();
    BitSet repeats = new BitSet();
    for (int patch = 0, end = 0; patch < patches; patch++) {
      for (int start = end; start < pairs.first()[patch + 1]; start = end) {
        while (end < pairs.first()[patch + 1] && pairs.targets()[end] == pairs.targets()[start]) {
          end++;
        }
        if ((end - start) % 2 == 0) {
          int source = from[(int) row[start]];
          int[] there =
              Arrays.stream(row, start, end)
                  .mapToInt(one -> (int) one)
                  .filter(one -> from[one] == source)
                  .toArray();
          int[] home =
              Arrays.stream(row, start, end)
                  .mapToInt(one -> (int) one)
                  .filter(one -> from[one] != source)
                  .toArray();
          if (there.length == home.length
              && numbers.stream()
                  .allMatch(column -> Arrays.equals(sorted(column, there), sorted(column, home)))) {
            IntStream.of(home).forEach(repeats::set);
          } else if (home.length == 1 && there.length == 1) {
            file.at(line[home[0]])
                .doubt(
                    "is the link of line "
                        + line[there[0]]
                        + " the other way, with another number; set space.directed = true, or list the link once");
            return new BitSet();
          }
        }
      }
    }
    if (!repeats.isEmpty()) {
      file.at(line[repeats.nextSetBit(0)])
          .remark(
              "an undirected link that is listed both ways counts once ("
                  + repeats.cardinality()
                  + " in all)");
    }
    return repeats;
  }

  private static double[] sorted(double[] column, int[] rows) {
    return IntStream.of(rows).mapToDouble(row -> column[row]).sorted().toArray();
  }
}
