package dev.patchwork.results;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a result table row by row. A last row that a crash left unfinished is not read. */
public final class TableReader implements AutoCloseable {
  private final Path path;
  private final InputStream in;
  private final List<String> header;
  private byte[] buffer = new byte[1 << 16];
  private int filled;

  /** Where each cell of the current row starts, and then where the next row does. */
  private int[] starts = new int[16];

  private int cells;
  private long line;

  public TableReader(Path path) {
    this.path = path;
    try {
      in = Files.newInputStream(path);
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
    header = scan() ? IntStream.range(0, cells).mapToObj(this::text).toList() : List.of();
  }

  /** Empty if the file has no whole line yet. */
  public List<String> header() {
    return header;
  }

  public int column(String name) {
    if (!header.isEmpty() && !header.contains(name)) {
      throw DurableFiles.damaged(path, "it has no column '" + name + "'");
    }
    return header.indexOf(name);
  }

  /** Moves to the next row; false at the end. */
  public boolean next() {
    if (!scan()) {
      return false;
    }
    if (cells != header.size()) {
      throw DurableFiles.damaged(
          path, "line " + line + " has " + cells + " cells, and the header " + header.size());
    }
    return true;
  }

  /** A cell as the user wrote it, without the quotes and apostrophe of {@link CsvCells#text}. */
  public String text(int column) {
    String text = raw(starts[column], starts[column + 1] - 1);
    if (text.length() > 1 && text.startsWith("\"")) {
      text = text.substring(1, text.length() - 1).replace("\"\"", "\"");
    }
    return CsvCells.unguarded(text);
  }

  /** NaN for a blank cell. */
  public double number(int column) {
    int from = starts[column];
    int to = starts[column + 1] - 1;
    long whole = 0;
    int at = from;
    for (; at < to && at < from + 15 && buffer[at] >= '0' && buffer[at] <= '9'; at++) {
      whole = 10 * whole + buffer[at] - '0';
    }
    if (at == to) {
      return from == to ? Double.NaN : (double) whole;
    }
    try {
      // Gives the same doubles as Double.parseDouble, several times as fast.
      return NumberInput.parseDouble(raw(from, to), true);
    } catch (NumberFormatException e) {
      throw DurableFiles.damaged(
          path, "line " + line + " has '" + raw(from, to) + "' for a number");
    }
  }

  /** The current row as it stands in the file, with its line end. */
  public String row() {
    return raw(starts[0], starts[cells]);
  }

  private String raw(int from, int to) {
    return new String(buffer, from, to - from, StandardCharsets.UTF_8);
  }

  private boolean scan() {
    starts[0] = starts[cells];
    do {
      cells = 0;
      boolean quoted = false;
      for (int at = starts[0]; at < filled; at++) {
        byte next = buffer[at];
        quoted ^= next == '"';
        if (!quoted && (next == ',' || next == '\n')) {
          starts = ++cells < starts.length ? starts : Arrays.copyOf(starts, 2 * cells);
          starts[cells] = at + 1;
          if (next == '\n') {
            line++;
            return true;
          }
        }
      }
    } while (refill());
    cells = 0;
    return false;
  }

  private boolean refill() {
    filled -= starts[0];
    System.arraycopy(buffer, starts[0], buffer, 0, filled);
    starts[0] = 0;
    buffer = filled < buffer.length ? buffer : Arrays.copyOf(buffer, 2 * filled);
    try {
      int read = in.read(buffer, filled, buffer.length - filled);
      filled += Math.max(0, read);
      return read > 0;
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
  }
}
