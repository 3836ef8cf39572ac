package dev.patchwork.files.raster;

import dev.patchwork.files.InputLimits;
import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.model.space.Sites;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;

/** Reads an ESRI ASCII grid. */
final class AsciiGrid {
  private static final List<String> KEYS =
      List.of(
          "ncols",
          "nrows",
          "xllcorner",
          "yllcorner",
          "xllcenter",
          "yllcenter",
          "cellsize",
          "dx",
          "dy",
          "nodata_value");
  private static final double USUAL_NO_DATA = -9999;

  private final Map<String, Double> header = new HashMap<>();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private Location at;
  private boolean inBody;

  /** The first line that is not one row, in case the rows are meant to be lines. */
  private String oddLine = "";

  AsciiGrid(Location start) {
    at = start.at(0);
  }

  Raster read(String text, MissingValues missing) {
    text.lines().forEach(this::take);
    int rows = side("nrows");
    int columns = side("ncols");
    MissingValues none = missing.with(header.getOrDefault("nodata_value", USUAL_NO_DATA));
    double[] cells = values.build().toArray();
    Arrays.setAll(cells, cell -> none.includes(cells[cell]) ? Double.NaN : cells[cell]);
    if (cells.length != (long) rows * columns) {
      throw at.fatal(
          "has " + cells.length + " values, and not " + rows + " rows of " + columns + oddLine);
    }
    double width = required(header.containsKey("dx") ? "dx" : "cellsize");
    double height = required(header.containsKey("dy") ? "dy" : "cellsize");
    return new Raster(
        at.at(1),
        rows,
        columns,
        new Sites.Frame(corner("x", width), corner("y", height), width, height),
        cells,
        false);
  }

  private void take(String text) {
    at = at.at(at.line() + 1);
    String[] words = StringUtils.split(StringUtils.stripEnd(text.strip(), ","), " \t;\u00a0\u001a");
    if (words.length == 0 || words[0].startsWith("#")) {
      return;
    }
    String key = words[0].toLowerCase(Locale.ROOT);
    if (!inBody && (KEYS.contains(key) || header.isEmpty())) {
      if (!KEYS.contains(key) || words.length != 2) {
        throw at.fatal(
            "is no GeoTIFF, and an ESRI ASCII grid starts with lines such as 'ncols 100', for ncols, nrows, xllcorner, yllcorner, cellsize and NODATA_value, but this is: "
                + text);
      }
      if (header.put(key, number(words[1])) != null) {
        throw at.fatal("gives " + key + " twice");
      }
      return;
    }
    inBody = true;
    if (words.length != side("ncols") && oddLine.isEmpty()) {
      oddLine = "; line " + at.line() + " has " + words.length;
    }
    for (String word : words) {
      values.add(number(word));
    }
  }

  private double number(String word) {
    return Raster.number(word).orElseThrow(() -> at.fatal("'" + word + "' is not a number"));
  }

  private int side(String key) {
    double side = required(key);
    if (!(side >= 1 && side <= InputLimits.PATCHES && side == Math.rint(side))) {
      throw at.fatal(key + " must be a whole number from 1 to " + InputLimits.PATCHES);
    }
    return (int) side;
  }

  private double required(String key) {
    double value = header.getOrDefault(key, Double.NaN);
    if (!Double.isFinite(value)) {
      throw at.fatal("the header of an ESRI ASCII grid needs " + key);
    }
    return value;
  }

  private double corner(String axis, double size) {
    return header.containsKey(axis + "llcenter")
        ? required(axis + "llcenter") - size / 2
        : header.containsKey(axis + "llcorner") ? required(axis + "llcorner") : 0;
  }
}
