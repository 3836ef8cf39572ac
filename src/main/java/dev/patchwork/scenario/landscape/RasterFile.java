package dev.patchwork.scenario.landscape;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Sites;
import dev.patchwork.scenario.input.CsvTable;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputLimits;
import dev.patchwork.scenario.input.InputProblems;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads an ESRI ASCII grid. */
public final class RasterFile {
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

  private final InputFile file;
  private final InputProblems problems;
  private final Map<String, Double> header = new HashMap<>();
  private final IntStream.Builder cells = IntStream.builder();
  private final DoubleStream.Builder values = DoubleStream.builder();
  private int line;
  private long read;

  /** The first line that is not one row, in case the rows are meant to be lines. */
  private String oddLine = "";

  /** The cells with data, and their values. */
  public record Raster(Sites.Cells sites, double[] habitat) {}

  private RasterFile(InputFile file, InputProblems problems) {
    this.file = file;
    this.problems = problems;
  }

  public static Raster read(InputFile file, InputProblems problems, boolean periodic) {
    byte[] bytes = file.bytes();
    if (bytes.length > 3
        && ((bytes[0] == 'I' && bytes[1] == 'I')
            || (bytes[0] == 'M' && bytes[1] == 'M' && bytes[2] == 0))) {
      throw problems.fatal(
          file.label()
              + ": is a GeoTIFF; convert it to an ESRI ASCII grid, as gdal_translate -of AAIGrid does");
    }
    RasterFile reader = new RasterFile(file, problems);
    file.text().lines().forEach(reader::take);
    return reader.finish(periodic);
  }

  private void take(String text) {
    line++;
    String[] words =
        text.replace('\u00a0', ' ').replace('\u001a', ' ').strip().split("[\\s;]+|,+$", 0);
    if (words.length == 0 || words[0].isEmpty() || words[0].startsWith("#")) {
      return;
    }
    String key = words[0].toLowerCase(Locale.ROOT);
    if (read == 0 && (KEYS.contains(key) || header.isEmpty())) {
      if (!KEYS.contains(key) || words.length != 2) {
        throw fatal(
            "an ESRI ASCII grid starts with lines such as 'ncols 100', for ncols, nrows, xllcorner, yllcorner, cellsize and NODATA_value, but this is: "
                + text);
      }
      if (header.put(key, number(words[1])) != null) {
        throw fatal("gives " + key + " twice");
      }
      return;
    }
    int columns = side("ncols");
    double none = header.getOrDefault("nodata_value", USUAL_NO_DATA);
    if (words.length != columns && oddLine.isEmpty()) {
      oddLine = "; line " + line + " has " + words.length;
    }
    for (String word : words) {
      double value = number(word);
      // A float's least value is printed with more digits or fewer.
      if (!(Double.isNaN(value)
          || value == none
          || (Math.abs(none) > 1e30 && Math.abs(value / none - 1) < 1e-5))) {
        cells.add((int) read);
        values.add(value);
      }
      read++;
    }
  }

  private double number(String word) {
    double value = Decimals.parse(word.replace(',', '.').replace('−', '-'));
    if (Double.isNaN(value) && !CsvTable.meansMissing(word) && !word.matches("(?i)-?nan")) {
      throw fatal("'" + word + "' is not a number");
    }
    return value;
  }

  private int side(String key) {
    double side = required(key);
    if (!(side >= 1 && side <= InputLimits.PATCHES && side == Math.rint(side))) {
      throw fatal(key + " must be a whole number from 1 to " + InputLimits.PATCHES);
    }
    return (int) side;
  }

  private double required(String key) {
    double value = header.getOrDefault(key, Double.NaN);
    if (Double.isNaN(value)) {
      throw fatal("the header of an ESRI ASCII grid needs " + key);
    }
    return value;
  }

  private Raster finish(boolean periodic) {
    int rows = side("nrows");
    int columns = side("ncols");
    if (read != (long) rows * columns) {
      throw fatal("has " + read + " values, and not " + rows + " rows of " + columns + oddLine);
    }
    double width = required(header.containsKey("dx") ? "dx" : "cellsize");
    double height = required(header.containsKey("dy") ? "dy" : "cellsize");
    if (!(width > 0 && height > 0)) {
      throw fatal("cellsize must be above 0");
    }
    double[] habitat = values.build().toArray();
    if (habitat.length == 0) {
      throw fatal("has no cell with data");
    }
    DoubleStream.of(habitat)
        .filter(
            value ->
                value == USUAL_NO_DATA
                    || value == -999
                    || value == Short.MIN_VALUE
                    || value < -1e30)
        .findFirst()
        .ifPresent(
            value ->
                problems.warn(
                    file.label()
                        + ":1: cells of "
                        + NumberText.exact(value)
                        + " are patches, since that is not its NODATA_value"));
    Sites.Frame frame = new Sites.Frame(corner("x", width), corner("y", height), width, height);
    return new Raster(
        new Sites.Cells(
            new Lattice(Lattice.Shape.SQUARE, rows, columns, 1, periodic),
            cells.build().toArray(),
            Optional.of(frame)),
        habitat);
  }

  private double corner(String axis, double size) {
    return header.containsKey(axis + "llcenter")
        ? required(axis + "llcenter") - size / 2
        : header.getOrDefault(axis + "llcorner", 0.0);
  }

  private InputException fatal(String problem) {
    return problems.fatal(file.label() + ":" + Math.max(1, line) + ": " + problem);
  }
}
