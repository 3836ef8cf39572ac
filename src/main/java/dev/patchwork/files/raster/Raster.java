package dev.patchwork.files.raster;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.files.table.Cells;
import dev.patchwork.model.space.Sites;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A map of cells, row by row from the top.
 *
 * @param values NaN in a cell without data
 * @param degrees whether it declares its frame to be in longitude and latitude
 */
public record Raster(
    Location at, int rows, int columns, Sites.Frame frame, double[] values, boolean degrees) {
  /** A GeoTIFF or an ESRI ASCII grid. {@code key} is the one that lists the missing values. */
  public static Raster read(
      InputFile file, InputProblems problems, MissingValues missing, String key) {
    Raster raster =
        file.isTiff()
            ? new GeoTiff(new Location(file.label(), 0, problems)).read(file.bytes(), missing, key)
            : new AsciiGrid(new Location(file.label(), 1, problems)).read(file.text(), missing);
    if (!(raster.frame.width() > 0 && raster.frame.height() > 0)) {
      throw raster.at.fatal("cellsize must be above 0, with north at the top");
    }
    DoubleSummaryStatistics range =
        DoubleStream.of(raster.values).filter(value -> !Double.isNaN(value)).summaryStatistics();
    if (range.getCount() == 0) {
      throw raster.at.fatal("has no cell with data");
    }
    if (Double.isInfinite(range.getMin()) || Double.isInfinite(range.getMax())) {
      throw raster.at.fatal("has an infinite cell, which is not its value for no data");
    }
    missing.doubt(raster.values, key).ifPresent(raster.at::doubt);
    Sidecars.check(file, raster.at, !raster.frame.equals(GeoTiff.UNPLACED));
    return raster;
  }

  /** With the words that GDAL and R print for what is no finite number; empty for any other. */
  static OptionalDouble number(String word) {
    double value = Cells.number(word);
    if (!Double.isNaN(value) || Cells.meansMissing(word) || word.matches("(?i)-?nan")) {
      return OptionalDouble.of(value);
    }
    return word.matches("(?i)[-+]?inf(inity)?|-?1\\.797693\\d*e\\+308")
        ? OptionalDouble.of(
            word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY)
        : OptionalDouble.empty();
  }

  /** Whether the two have the same cells, to within a hundredth of one. */
  public boolean coincides(Raster other) {
    return rows == other.rows
        && columns == other.columns
        && IntStream.of(0, 1)
            .allMatch(
                far ->
                    Math.abs(
                                frame.left()
                                    - other.frame.left()
                                    + far * columns * (frame.width() - other.frame.width()))
                            <= frame.width() / 100
                        && Math.abs(
                                frame.bottom()
                                    - other.frame.bottom()
                                    + far * rows * (frame.height() - other.frame.height()))
                            <= frame.height() / 100);
  }

  public String extent() {
    return "%d rows and %d columns of %s by %s, from (%s, %s)"
        .formatted(
            rows,
            columns,
            NumberText.exact(frame.width()),
            NumberText.exact(frame.height()),
            NumberText.exact(frame.left()),
            NumberText.exact(frame.bottom()));
  }
}
