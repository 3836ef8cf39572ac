package dev.patchwork.files.raster;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.Location;
import dev.patchwork.files.MissingValues;
import dev.patchwork.model.InputException;
import dev.patchwork.model.space.Sites;
import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageReader;

/** Reads a GeoTIFF's first band, with the tags that place it and those that GDAL adds. */
final class GeoTiff {
  private static final int PIXEL_SCALE = 33550;
  private static final int TIE_POINTS = 33922;
  private static final int TRANSFORMATION = 34264;
  private static final int GEO_KEYS = 34735;
  private static final int GDAL_METADATA = 42112;
  private static final int GDAL_NO_DATA = 42113;
  private static final int MODEL_TYPE_KEY = 1024;
  private static final int RASTER_TYPE_KEY = 1025;

  /** None, LZW, Deflate under its two numbers, and PackBits. */
  private static final Set<Integer> COMPRESSIONS = Set.of(1, 5, 8, 32946, 32773);

  private static final String REWRITE =
      "; write it again with gdal_translate -b 1 -co COMPRESS=DEFLATE";

  static final Sites.Frame UNPLACED = new Sites.Frame(0, 0, 1, 1);

  private final Location at;
  private final Map<Integer, Object> tags = new HashMap<>();

  GeoTiff(Location at) {
    this.at = at;
  }

  Raster read(byte[] bytes, MissingValues missing, String key) {
    try {
      CompoundDirectory images =
          (CompoundDirectory) new TIFFReader().read(new ByteArrayImageInputStream(bytes));
      images
          .getDirectory(0)
          .forEach(entry -> tags.put((Integer) entry.getIdentifier(), entry.getValue()));
      int columns = (int) tag(TIFF.TAG_IMAGE_WIDTH, 0);
      int rows = (int) tag(TIFF.TAG_IMAGE_HEIGHT, 0);
      check(images, bytes.length);
      ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
      reader.setInput(new ByteArrayImageInputStream(bytes));
      reader.addIIOReadWarningListener(
          (source, warning) -> {
            // It also warns of a last strip that is shorter than the others, as most are.
            if (!warning.startsWith("strip/tileByteCount")) {
              throw new IllegalStateException(warning);
            }
          });
      double[] values =
          reader.readRaster(0, null).getSamples(0, 0, columns, rows, 0, (double[]) null);
      convert(values, missing, key);
      return new Raster(at, rows, columns, frame(rows), values, geoKey(MODEL_TYPE_KEY) == 2);
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      // The library has no exception of its own for a part that is missing or garbled.
      throw at.fatal(
          "is a damaged TIFF, or of a kind that cannot be read ("
              + Objects.requireNonNullElse(e.getMessage(), "it ends too soon")
              + ")");
    }
  }

  /** Refuses what the library would read wrongly, or with all memory. */
  private void check(CompoundDirectory images, int length) throws IOException {
    double cells =
        Math.max(
            tag(TIFF.TAG_IMAGE_WIDTH, 0) * tag(TIFF.TAG_IMAGE_HEIGHT, 0),
            tag(TIFF.TAG_TILE_WIDTH, 0) * tag(TIFF.TAG_TILE_HEIGTH, 0));
    double bits = tag(TIFF.TAG_BITS_PER_SAMPLE, 1);
    double memory = cells * (Double.BYTES + tag(TIFF.TAG_SAMPLES_PER_PIXEL, 1) * bits / 4);
    if (cells > InputLimits.PATCHES || memory > 0.6 * (double) Runtime.getRuntime().maxMemory()) {
      throw at.fatal(
          "unpacks to "
              + NumberText.exact(cells)
              + " cells, which is more than the limit of "
              + InputLimits.PATCHES
              + " or than Java's memory holds; crop it, or make its cells larger");
    }
    if (!COMPRESSIONS.contains((int) tag(TIFF.TAG_COMPRESSION, 1))) {
      throw at.fatal("is compressed otherwise than by LZW, Deflate or PackBits" + REWRITE);
    }
    double format = tag(TIFF.TAG_SAMPLE_FORMAT, 1);
    if (!(format == 3
        ? bits == 32 || bits == 64
        : format < 3 && (bits == 8 || bits == 16 || bits == 32))) {
      throw at.fatal("has numbers of a kind that cannot be read" + REWRITE + " -ot Float64");
    }
    if (bits == 64
        && tag(TIFF.TAG_SAMPLES_PER_PIXEL, 1) > 1
        && tag(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2) {
      throw at.fatal("stores several bands of 64 bits one after the other" + REWRITE);
    }
    boolean masked =
        IntStream.range(1, images.directoryCount())
            .mapToObj(images::getDirectory)
            .map(image -> image.getEntryById(TIFF.TAG_SUBFILE_TYPE))
            .anyMatch(kind -> kind != null && (((Number) kind.getValue()).intValue() & 4) != 0);
    if (masked || DoubleStream.of(numbers(TIFF.TAG_EXTRA_SAMPLES)).anyMatch(kind -> kind > 0)) {
      throw at.fatal(
          "marks its cells without data by a mask or an alpha band; give them a value instead, with gdalwarp -dstnodata");
    }
    boolean tiled = tags.containsKey(TIFF.TAG_TILE_OFFSETS);
    double[] starts = numbers(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS);
    double[] sizes = numbers(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS);
    if (starts.length == 0
        || IntStream.range(0, starts.length).anyMatch(i -> starts[i] + sizes[i] > length)) {
      throw new EOFException();
    }
    if (DoubleStream.of(sizes).anyMatch(size -> size == 0)) {
      throw at.fatal("is a sparse TIFF, which leaves out its empty blocks" + REWRITE);
    }
  }

  /** From the stored samples to what they stand for. */
  private void convert(double[] values, MissingValues missing, String key) {
    MissingValues none =
        missing.with(
            Raster.number(String.valueOf(tags.get(GDAL_NO_DATA)).strip()).orElse(Double.NaN));
    double format = tag(TIFF.TAG_SAMPLE_FORMAT, 1);
    double range = Math.pow(2, tag(TIFF.TAG_BITS_PER_SAMPLE, 1));
    double scale = item("scale", 1);
    double offset = item("offset", 0);
    for (int i = 0; i < values.length; i++) {
      // Java's images have no unsigned int and no signed byte.
      double value =
          format == 1 && values[i] < 0
              ? values[i] + range
              : format == 2 && values[i] >= range / 2 ? values[i] - range : values[i];
      values[i] = none.includes(value) ? Double.NaN : value;
    }
    if (scale != 1 || offset != 0) {
      missing.doubt(values, key).ifPresent(at::doubt);
      Arrays.setAll(values, i -> values[i] * scale + offset);
    }
  }

  private double item(String role, double fallback) {
    Matcher item =
        Pattern.compile("sample=\"0\" role=\"" + role + "\">([^<]+)<")
            .matcher(String.valueOf(tags.get(GDAL_METADATA)));
    return item.find() ? Double.parseDouble(item.group(1)) : fallback;
  }

  private Sites.Frame frame(int rows) {
    double[] scale = numbers(PIXEL_SCALE);
    double[] tie = numbers(TIE_POINTS);
    if (tags.containsKey(TRANSFORMATION) || tie.length > 6) {
      throw at.fatal(
          "is rotated, upside down or placed by control points; make it upright with gdalwarp");
    }
    if (scale.length == 0 || tie.length == 0) {
      return UNPLACED;
    }
    // Under PixelIsPoint, the tie point is a cell's centre and not its corner.
    double half = geoKey(RASTER_TYPE_KEY) == 2 ? 0.5 : 0;
    return new Sites.Frame(
        tie[3] - (tie[0] + half) * scale[0],
        tie[4] - (rows - tie[1] - half) * scale[1],
        scale[0],
        scale[1]);
  }

  /** The keys come in fours, of which the first is the id and the last the value. */
  private double geoKey(int id) {
    double[] keys = numbers(GEO_KEYS);
    return IntStream.range(1, keys.length / 4)
        .filter(i -> keys[4 * i] == id)
        .mapToDouble(i -> keys[4 * i + 3])
        .findFirst()
        .orElse(0);
  }

  private double tag(int id, double fallback) {
    return DoubleStream.of(numbers(id)).findFirst().orElse(fallback);
  }

  private double[] numbers(int id) {
    Object value = tags.getOrDefault(id, new double[0]);
    return value instanceof Number number
        ? new double[] {number.doubleValue()}
        : IntStream.range(0, Array.getLength(value))
            .mapToDouble(i -> Array.getDouble(value, i))
            .toArray();
  }
}
