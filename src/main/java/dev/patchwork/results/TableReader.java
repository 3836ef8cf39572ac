package dev.patchwork.results;

import com.fasterxml.jackson.core.io.NumberInput;
import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a result table row by row. A last row that a crash left unfinished is not read. */
public final class TableReader implements AutoCloseable {
  private final Path path;
  private final CsvReader<Characters> csv;
  private final Iterator<Characters> rows;
  private final Characters row = new Characters();
  private final List<String> header;

  /** The current row, so that a number needs no string. */
  private static final class Characters extends AbstractBaseCsvCallbackHandler<Characters> {
    private final BitSet quoted = new BitSet();
    private char[] text = new char[256];
    private int[] starts = new int[16];
    private int cells;
    private long line;

    @Override
    protected void handleField(int index, char[] buffer, int offset, int length, boolean inQuotes) {
      int end = starts[index] + length;
      text = end <= text.length ? text : Arrays.copyOf(text, 2 * end);
      starts = index + 1 < starts.length ? starts : Arrays.copyOf(starts, 2 * starts.length);
      System.arraycopy(buffer, offset, text, starts[index], length);
      starts[index + 1] = end;
      if (inQuotes || !quoted.isEmpty()) {
        quoted.set(index, inQuotes);
      }
    }

    @Override
    protected Characters buildRecord() {
      cells = getFieldCount();
      line = getStartingLineNumber();
      return this;
    }

    String cell(int column) {
      return new String(text, starts[column], starts[column + 1] - starts[column]);
    }
  }

  public TableReader(Path path) {
    this.path = path;
    try {
      // The library cannot tell whether the last row has its line end, so a cell of NUL follows the
      // file.
      csv =
          CsvReader.builder()
              .allowUnclosedQuote(true)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .build(
                  row,
                  new SequenceInputStream(
                      Files.newInputStream(path), new ByteArrayInputStream(new byte[] {',', 0})));
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
    rows = csv.iterator();
    header = scan() ? IntStream.range(0, row.cells).mapToObj(this::text).toList() : List.of();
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
    if (row.cells != header.size()) {
      throw DurableFiles.damaged(
          path,
          "line " + row.line + " has " + row.cells + " cells, and the header " + header.size());
    }
    return true;
  }

  private boolean scan() {
    try {
      int end = rows.hasNext() ? rows.next().starts[row.cells] : -1;
      return end == 0 || (end > 0 && row.text[end - 1] != 0);
    } catch (CsvParseException e) {
      throw DurableFiles.damaged(path, "the row after line " + row.line + " has no end");
    } catch (UncheckedIOException e) {
      throw DurableFiles.failure("read", path, new IOException(e.getMessage(), e));
    }
  }

  /** A cell as the user wrote it, without the apostrophe of {@link CsvCells#text}. */
  public String text(int column) {
    return CsvCells.unguarded(row.cell(column));
  }

  /** NaN for a blank cell. */
  public double number(int column) {
    int from = row.starts[column];
    int length = row.starts[column + 1] - from;
    if (length > 0 && length < 10) {
      int whole = 0;
      for (int at = from; at < from + length && whole >= 0; at++) {
        whole = row.text[at] >= '0' && row.text[at] <= '9' ? 10 * whole + row.text[at] - '0' : -1;
      }
      if (whole >= 0) {
        return whole;
      }
    }
    try { // Gives the same doubles as Double.parseDouble, several times as fast.
      return length == 0 ? Double.NaN : NumberInput.parseDouble(row.text, from, length, true);
    } catch (NumberFormatException e) {
      throw DurableFiles.damaged(
          path, "line " + row.line + " has '" + row.cell(column) + "' for a number");
    }
  }

  /** The current row as it stands in the file, with its line end. */
  public String row() {
    return IntStream.range(0, row.cells)
        .mapToObj(
            i -> row.quoted.get(i) ? '"' + row.cell(i).replace("\"", "\"\"") + '"' : row.cell(i))
        .collect(Collectors.joining(",", "", "\n"));
  }

  @Override
  public void close() {
    try {
      csv.close();
    } catch (IOException e) {
      throw DurableFiles.failure("read", path, e);
    }
  }
}
