package dev.patchwork.results.outline;

import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Sites;
import dev.patchwork.model.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The patches' names and where they lie.
 *
 * @param grid the lattice whose cells they are, if any
 * @param cells each patch's cell, or none if every cell is a patch
 * @param frame present for a raster
 * @param names none if the patches have only numbers
 * @param links each one's source and then its target; null if they are too many to draw
 * @param areas each point's, from its parameter of that name, or none
 */
public record Places(
    int patches,
    @Nullable Lattice grid,
    int[] cells,
    Sites.@Nullable Frame frame,
    List<String> names,
    @Nullable Coordinates coordinates,
    int @Nullable [] links,
    double[] areas) {
  private static final int MOST_NODES = 300;
  private static final int MOST_LINKS = 3000;

  public static Places of(Space space, double[] areas) {
    Sites.Cells raster =
        space instanceof Graph graph
                && graph.sites() instanceof Sites.Cells some
                && some.frame().isPresent()
            ? some
            : null;
    boolean drawn =
        space.grid().isEmpty() && space.patches() <= MOST_NODES && space.linkCount() <= MOST_LINKS;
    return new Places(
        space.patches(),
        space.grid().orElse(null),
        raster == null ? new int[0] : raster.cells(),
        raster == null ? null : raster.frame().orElseThrow(),
        space.names(),
        space.coordinates().orElse(null),
        drawn ? links(space) : null,
        areas);
  }

  /** Patches of which nothing is known but their names. */
  public static Places named(List<String> names) {
    return new Places(names.size(), null, new int[0], null, names, null, null, new double[0]);
  }

  private static int[] links(Space space) {
    return IntStream.range(0, space.patches())
        .flatMap(
            patch ->
                IntStream.range(0, space.degree(patch))
                    .flatMap(link -> IntStream.of(patch, space.neighbour(patch, link))))
        .toArray();
  }

  public String name(int patch) {
    return names.isEmpty() ? Integer.toString(patch) : names.get(patch);
  }

  /** The grid, or else a single row of all patches. */
  public Lattice lattice() {
    return grid != null ? grid : new Lattice(Lattice.Shape.SQUARE, 1, patches, 1, false);
  }

  /** A patch's cell in the {@link #lattice}. */
  public int cell(int patch) {
    return cells.length == 0 ? patch : cells[patch];
  }

  /** The patch in a cell, or −1. */
  public int patchIn(int cell) {
    return cells.length == 0 ? cell : Math.max(-1, Arrays.binarySearch(cells, cell));
  }
}
