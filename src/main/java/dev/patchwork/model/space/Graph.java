package dev.patchwork.model.space;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Patches with listed links.
 *
 * @param weights each link's, or none if all are 1
 * @param running likewise, the sum of its patch's weights up to and including its own
 * @param losses each patch's {@link #lost}, or none
 */
public record Graph(Sites sites, Links links, double[] weights, double[] running, double[] losses)
    implements Space {
  private static final double[] NONE = new double[0];

  /** With the links' own weights. */
  public static Graph of(Sites sites, Links links) {
    return of(sites, links, links.columns().getOrDefault(Links.WEIGHT, NONE));
  }

  /** With a weight for each link, or none for 1. A link of weight 0 is left out. */
  public static Graph of(Sites sites, Links all, double[] given) {
    int[] ends = all.targets();
    double[] losses =
        IntStream.of(ends).anyMatch(end -> end == Links.OUTSIDE) ? new double[sites.count()] : NONE;
    for (int patch = 0; patch < losses.length; patch++) {
      for (int link = all.first()[patch]; link < all.first()[patch + 1]; link++) {
        if (ends[link] == Links.OUTSIDE) {
          losses[patch] += given.length == 0 ? 1 : given[link];
        }
      }
    }
    IntPredicate real =
        link -> ends[link] != Links.OUTSIDE && (given.length == 0 || given[link] > 0);
    Links links = all.only(real);
    double[] weights =
        DoubleStream.of(given).allMatch(weight -> weight == 0 || weight == 1)
            ? NONE
            : links.targets().length == ends.length
                ? given
                : IntStream.range(0, ends.length)
                    .filter(real)
                    .mapToDouble(link -> given[link])
                    .toArray();
    double[] running = weights.clone();
    for (int patch = 0; patch < sites.count() && running.length > 0; patch++) {
      for (int link = links.first()[patch] + 1; link < links.first()[patch + 1]; link++) {
        running[link] += running[link - 1];
      }
    }
    return new Graph(sites, links, weights, running, losses);
  }

  @Override
  public int patches() {
    return sites.count();
  }

  @Override
  public int degree(int patch) {
    return links.first()[patch + 1] - links.first()[patch];
  }

  @Override
  public int neighbour(int patch, int link) {
    return links.targets()[links.first()[patch] + link];
  }

  @Override
  public double weight(int patch, int link) {
    return unweighted() ? 1 : weights[links.first()[patch] + link];
  }

  @Override
  public double outflow(int patch) {
    return unweighted() || degree(patch) == 0
        ? degree(patch)
        : running[links.first()[patch + 1] - 1];
  }

  @Override
  public int pick(int patch, double uniform) {
    double point = uniform * outflow(patch);
    if (unweighted()) {
      return (int) point;
    }
    int start = links.first()[patch];
    int low = start;
    int high = links.first()[patch + 1] - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (point < running[middle]) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low - start;
  }

  @Override
  public double lost(int patch) {
    return losses.length == 0 ? 0 : losses[patch];
  }

  @Override
  public boolean unweighted() {
    return weights.length == 0;
  }

  @Override
  public long linkCount() {
    return links.targets().length;
  }

  @Override
  public String name(int patch) {
    return sites instanceof Sites.Named named ? named.names().get(patch) : Integer.toString(patch);
  }

  @Override
  public List<String> names() {
    return sites instanceof Sites.Named named ? named.names() : List.of();
  }

  @Override
  public Optional<Coordinates> coordinates() {
    return sites instanceof Sites.Named named ? named.coordinates() : Optional.empty();
  }

  @Override
  public Optional<Lattice> grid() {
    return sites instanceof Sites.Cells cells ? Optional.of(cells.grid()) : Optional.empty();
  }

  /** Present for a raster. */
  public Optional<Sites.Frame> frame() {
    return sites instanceof Sites.Cells cells ? cells.frame() : Optional.empty();
  }

  @Override
  public int patchIn(int cell) {
    return sites instanceof Sites.Cells in
        ? Math.max(-1, Arrays.binarySearch(in.cells(), cell))
        : cell;
  }

  @Override
  public int row(int patch) {
    return sites instanceof Sites.Cells in ? in.grid().row(in.cells()[patch]) : 0;
  }

  @Override
  public int column(int patch) {
    return sites instanceof Sites.Cells in ? in.grid().column(in.cells()[patch]) : patch;
  }

  @Override
  public int layer(int patch) {
    return sites instanceof Sites.Cells in ? in.grid().layer(in.cells()[patch]) : 0;
  }

  @Override
  public double x(int patch) {
    return sites instanceof Sites.Cells in ? in.x(patch) : coordinates().orElseThrow().x()[patch];
  }

  @Override
  public double y(int patch) {
    return sites instanceof Sites.Cells in ? in.y(patch) : coordinates().orElseThrow().y()[patch];
  }

  @Override
  public double linkValue(String name, int patch, int link) {
    return links.value(name, sites, patch, links.first()[patch] + link);
  }
}
