package dev.patchwork.files;

import dev.patchwork.model.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.ReaderFactory;

/** A user's file, and the one way in which its bytes become text. */
public final class InputFile {
  private final String label;
  private final @Nullable Path path;
  private final byte[] bytes;
  private final int limit;
  private final String sheet;
  private @Nullable String text;

  /**
   * @param label how messages name it
   * @param path where it is, unless it came from memory
   * @param limit the most bytes that it may unpack to
   * @param sheet of a workbook, or empty for the first
   */
  InputFile(String label, @Nullable Path path, byte[] bytes, int limit, String sheet) {
    this.label = label;
    this.path = path;
    this.bytes = bytes;
    this.limit = limit;
    this.sheet = sheet;
  }

  public static InputFile of(String label, byte[] bytes) {
    return new InputFile(label, null, bytes, InputLimits.CSV_BYTES, "");
  }

  public String label() {
    return sheet.isEmpty() ? label : label + "#" + sheet;
  }

  public @Nullable Path path() {
    return path;
  }

  /** As they are on disk. */
  public byte[] bytes() {
    return bytes;
  }

  public String sheet() {
    return sheet;
  }

  InputFile withSheet(String name) {
    return new InputFile(label, path, bytes, limit, name);
  }

  public boolean isWorkbook() {
    return startsWith("PK\3\4");
  }

  public boolean isTiff() {
    return Stream.of("II*\0", "II+\0", "MM\0*", "MM\0+").anyMatch(this::startsWith);
  }

  private boolean isPacked() {
    return startsWith("\u001f\u008b");
  }

  /** The ending for a copy of it, given the one for plain text. */
  public String ending(String plain) {
    return isWorkbook() ? ".xlsx" : isTiff() ? ".tif" : isPacked() ? plain + ".gz" : plain;
  }

  public String text() {
    if (text == null) {
      try {
        // Without a mark or a telling pattern, it is from a Western Windows.
        text =
            tidied(
                IOUtils.toString(
                    ReaderFactory.createBufferedReader(
                        unpacked(), Charset.forName("windows-1252"))));
      } catch (IOException | IllegalArgumentException e) {
        throw new InputException(
            label
                + ": is damaged, or no text: "
                + Objects.requireNonNullElse(e.getMessage(), "it ends too soon"));
      }
      if (text.indexOf('\0') >= 0) {
        throw new InputException(
            label
                + ": is not a text file that can stand here; save it as UTF-8 text"
                + (startsWith("\u00d0\u00cf") ? ", or a table as .xlsx without a password" : ""));
      }
    }
    return text;
  }

  /** Without byte-order marks, and with every line ending in a line feed. */
  public static String tidied(String text) {
    String lines =
        text.indexOf('\r') < 0
            ? text
            : text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    // Some systems store an accent apart from its letter, which would make two names of one.
    return Normalizer.normalize(lines.replace("\uFEFF", ""), Normalizer.Form.NFC);
  }

  /** It is measured first, so that a small archive cannot fill the memory. */
  private byte[] unpacked() throws IOException {
    if (!isPacked()) {
      return bytes;
    }
    long size = IOUtils.skip(unpacking(), limit + 1L);
    if (size > limit) {
      throw new InputException(
          label + ": unpacks to more than the limit of " + (limit >> 20) + " MiB");
    }
    return IOUtils.readFully(unpacking(), (int) size);
  }

  private InputStream unpacking() throws IOException {
    return new GZIPInputStream(new ByteArrayInputStream(bytes), 1 << 16);
  }

  private boolean startsWith(String prefix) {
    return new String(
            bytes, 0, Math.min(bytes.length, prefix.length()), StandardCharsets.ISO_8859_1)
        .equals(prefix);
  }
}
