package dev.patchwork.results;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** Appends rows to a result table. */
public final class TableWriter implements AutoCloseable {
  private final GrowingFile file;
  private final StringBuilder row = new StringBuilder();

  /** Goes on from a mark, and writes the header if that is the start. */
  public TableWriter(Path path, List<String> header, FileMark mark) {
    file = new GrowingFile(path, mark);
    if (file.isEmpty()) {
      append(CsvCells.line(header));
    }
  }

  /** Adds cells that are in CSV form already, each followed by a comma. */
  public TableWriter cells(CharSequence csv) {
    row.append(csv);
    return this;
  }

  public TableWriter text(String text) {
    row.append(CsvCells.text(text)).append(',');
    return this;
  }

  public TableWriter whole(long value) {
    row.append(value).append(',');
    return this;
  }

  public TableWriter number(double value) {
    CsvCells.append(row, value);
    return this;
  }

  public TableWriter numbers(double[] values, int from, int count) {
    for (int i = from; i < from + count; i++) {
      number(values[i]);
    }
    return this;
  }

  public void endRow() {
    row.setCharAt(row.length() - 1, '\n');
    append(row.toString());
    row.setLength(0);
  }

  public void flush() {
    file.flush();
  }

  public FileMark commit() {
    return file.commit();
  }

  private void append(String line) {
    byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
    file.append(bytes, bytes.length);
  }

  @Override
  public void close() {
    file.close();
  }
}
