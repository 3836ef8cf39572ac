package dev.patchwork.files.raster;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.Location;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * GIS programs keep what a raster's format has no room for in files beside it, which are not read.
 */
final class Sidecars {
  private static final Pattern CHANGES_VALUES =
      Pattern.compile("<(NoDataValue|Scale|Offset|GeoTransform)\\b");

  private Sidecars() {}

  /**
   * Doubts one that says something that matters. A world file matters only to a raster that is not
   * {@code placed} itself.
   */
  static void check(InputFile file, Location at, boolean placed) {
    Path path = file.path();
    if (path == null) {
      return;
    }
    String name = String.valueOf(path.getFileName());
    String stem = name.replaceFirst("\\.[^.]*$", "");
    Stream.of(name + ".aux.xml", name + ".msk", stem + ".tfw", name + "w", stem + ".wld")
        .filter(other -> Files.isRegularFile(path.resolveSibling(other)))
        .filter(
            other ->
                other.endsWith(".xml")
                    ? CHANGES_VALUES
                        .matcher(
                            InputFolder.OnDisk.read(
                                    path.resolveSibling(other), InputLimits.CSV_BYTES)
                                .text())
                        .find()
                    : other.endsWith(".msk") || !placed)
        .findFirst()
        .ifPresent(
            other ->
                at.doubt(
                    "its cell size, scale or cells without data are in "
                        + other
                        + ", which is not read; put them into one file with gdal_translate "
                        + name
                        + " whole.tif"));
  }
}
