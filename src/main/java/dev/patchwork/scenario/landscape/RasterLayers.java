package dev.patchwork.scenario.landscape;

import dev.patchwork.files.raster.Raster;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Sites;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The patches that {@code space.raster} makes, and what it and the {@code layers} give each.
 *
 * @param values by the name that each fills
 * @param degrees whether the frame is in longitude and latitude
 */
public record RasterLayers(Sites.Cells sites, Map<String, double[]> values, boolean degrees) {
  /** {@code rasters} has the habitat first. */
  public static RasterLayers of(
      Map<String, Raster> rasters, boolean periodic, IncompleteRows incomplete) {
    Raster habitat = rasters.values().iterator().next();
    BitSet kept = new BitSet(habitat.values().length);
    IntStream.range(0, habitat.values().length)
        .filter(cell -> !Double.isNaN(habitat.values()[cell]))
        .forEach(kept::set);
    for (Raster layer : rasters.values().stream().skip(1).toList()) {
      if (!layer.coincides(habitat)) {
        throw layer
            .at()
            .fatal(
                "has "
                    + layer.extent()
                    + ", but space.raster has "
                    + habitat.extent()
                    + "; give them the same cells, as gdalwarp does");
      }
      for (int cell : kept.stream().filter(cell -> Double.isNaN(layer.values()[cell])).toArray()) {
        incomplete.note(
            layer.at(),
            "the cell in row "
                + cell / layer.columns()
                + " and column "
                + cell % layer.columns()
                + " is habitat, but has no data here");
        kept.clear(cell);
      }
      incomplete.finish("cell");
      if (kept.isEmpty()) {
        throw layer.at().fatal("has no data in any cell of the habitat");
      }
    }
    int[] cells = kept.stream().toArray();
    Map<String, double[]> values = new LinkedHashMap<>();
    rasters.forEach(
        (name, layer) ->
            values.put(
                name, IntStream.of(cells).mapToDouble(cell -> layer.values()[cell]).toArray()));
    return new RasterLayers(
        new Sites.Cells(
            new Lattice(Lattice.Shape.SQUARE, habitat.rows(), habitat.columns(), 1, periodic),
            cells,
            Optional.of(habitat.frame())),
        values,
        habitat.degrees());
  }
}
