package dev.patchwork.files.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.patchwork.files.Location;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;

/** Cuts text into cells. A separator that is a space stands for any run of white space. */
final class DelimitedText extends AbstractBaseCsvCallbackHandler<Line> {
  private final long before;
  private List<String> cells = List.of();
  private BitSet quoted = new BitSet();

  private DelimitedText(long before) {
    this.before = before;
  }

  /** The lines of a text that begins at a place in its file. */
  static Iterable<Line> lines(String written, char separator, Location start) {
    String text = separator == ' ' ? withTabs(written) : written;
    return () ->
        new Iterator<>() {
          private final DelimitedText handler = new DelimitedText(start.line() - 1);
          private final Iterator<Line> lines = handler.read(text, separator);

          @Override
          public boolean hasNext() {
            try {
              return lines.hasNext();
            } catch (CsvParseException e) {
              throw start
                  .at(handler.line())
                  .fatal("a quoted cell is not closed, or text follows its quote");
            }
          }

          @Override
          public Line next() {
            return lines.next();
          }
        };
  }

  /** One line's cells, or none if it is not CSV, as a title need not be. */
  static List<String> split(String line, char separator) {
    try {
      Iterator<Line> lines =
          new DelimitedText(0).read(separator == ' ' ? withTabs(line) : line, separator);
      return lines.hasNext() ? lines.next().cells() : List.of();
    } catch (CsvParseException e) {
      return List.of();
    }
  }

  private Iterator<Line> read(String text, char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator == ' ' ? '\t' : separator)
        .skipEmptyLines(false)
        .trimWhitespacesAroundQuotes(true)
        .allowUnclosedQuote(false)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .build(this, text)
        .iterator();
  }

  private long line() {
    return before + getStartingLineNumber();
  }

  @Override
  protected void handleBegin(long line) {
    cells = new ArrayList<>(getFieldCount());
    quoted = new BitSet(0);
  }

  @Override
  protected void handleField(int index, char[] buffer, int offset, int length, boolean inQuotes) {
    cells.add(Cells.trimmed(new String(buffer, offset, length)));
    quoted.set(index, inQuotes);
  }

  @Override
  protected Line buildRecord() {
    return new Line(line(), cells, quoted);
  }

  static boolean hasData(String line) {
    String text = line.strip();
    return !text.startsWith("#")
        && !text.startsWith("%")
        && text.chars().anyMatch(c -> ",;| \t\u00a0\u001a".indexOf(c) < 0);
  }

  /** With one tab for each run of spaces outside quotes, and with comments left blank. */
  private static String withTabs(String text) {
    StringBuilder out = new StringBuilder(text.length());
    text.lines()
        .forEach(
            written -> {
              String line = hasData(written) ? written.strip() : "";
              boolean quoted = false;
              for (int i = 0; i < line.length(); i++) {
                char c = line.charAt(i);
                quoted ^= c == '"';
                if (quoted || !Character.isWhitespace(c)) {
                  out.append(c);
                } else if (!Character.isWhitespace(line.charAt(i - 1))) {
                  out.append('\t');
                }
              }
              out.append('\n');
            });
    return out.toString();
  }
}
