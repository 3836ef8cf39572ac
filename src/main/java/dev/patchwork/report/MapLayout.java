package dev.patchwork.report;

import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.Sites;
import dev.patchwork.results.outline.Places;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Where the shown patches of a raster or of points lie, for geometry.js. */
final class MapLayout {
  private MapLayout() {}

  static JsonObject ofRaster(JsonObject json, Places places, int[] shown) {
    Sites.Frame frame = Objects.requireNonNull(places.frame());
    Lattice raster = places.lattice();
    PackedNumbers gaps = new PackedNumbers();
    PackedNumbers rows = new PackedNumbers();
    PackedNumbers columns = new PackedNumbers();
    for (int i = 0; i < shown.length; i++) {
      gaps.add(shown[i] - (i == 0 ? 0 : shown[i - 1]));
      rows.add(raster.row(places.cell(shown[i])));
      columns.add(raster.column(places.cell(shown[i])));
    }
    return json.put("shape", "raster")
        .put("gaps", gaps)
        .put("rows", rows)
        .put("columns", columns)
        .put("cell", List.of(frame.width(), frame.height()))
        .put("corner", List.of(frame.left(), frame.bottom()));
  }

  /** Coordinates are given from their least values, which keeps their digits. */
  static JsonObject ofPoints(JsonObject json, Places places, int[] shown) {
    Coordinates map = Objects.requireNonNull(places.coordinates());
    double[] x = map.geographic() ? unwrapped(map.x()) : map.x();
    double left = DoubleStream.of(x).min().orElse(0);
    double bottom = DoubleStream.of(map.y()).min().orElse(0);
    PackedNumbers across = new PackedNumbers();
    PackedNumbers up = new PackedNumbers();
    IntStream.of(shown)
        .forEach(
            patch -> {
              across.add(x[patch] - left);
              up.add(map.y()[patch] - bottom);
            });
    if (places.areas().length > 0) {
      PackedNumbers areas = new PackedNumbers();
      IntStream.of(shown).forEach(patch -> areas.add(places.areas()[patch]));
      json.put("areas", areas);
    }
    return json.put("shape", "points")
        .put("geographic", map.geographic())
        .put("corner", List.of(left, bottom))
        .put("x", across)
        .put("y", up);
  }

  /** From 0 to 360 where that is narrower, as in the Pacific. */
  private static double[] unwrapped(double[] longitudes) {
    double[] east = DoubleStream.of(longitudes).map(x -> x < 0 ? x + 360 : x).toArray();
    return span(east) < span(longitudes) - 1e-6 ? east : longitudes;
  }

  private static double span(double[] values) {
    DoubleSummaryStatistics all = DoubleStream.of(values).summaryStatistics();
    return all.getMax() - all.getMin();
  }
}
