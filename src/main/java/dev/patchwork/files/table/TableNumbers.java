package dev.patchwork.files.table;

import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's numbers with a decimal point or comma. In 1,250 or 1.250 the mark could also
 * group thousands, so such a number stands only if the rest of the file shows which is meant.
 */
final class TableNumbers {
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private final char separator;
  private final Mark point = new Mark();
  private final Mark comma = new Mark();

  private static final class Mark {
    private boolean isDecimal;
    private @Nullable Runnable firstDoubt;
  }

  TableNumbers(char separator) {
    this.separator = separator;
  }

  double parse(String cell, Consumer<String> reject) {
    String text = cell.replace('−', '-');
    double value = Cells.number(text);
    if (Double.isNaN(value)) {
      reject.accept("'" + cell + "' is not a plain number, without units or thousands separators");
    } else if (text.contains(",") || text.contains(".")) {
      Mark mark = text.contains(",") ? comma : point;

      if (text.length() - Math.max(text.indexOf('.'), text.indexOf(',')) != 4
          || !GROUPED.matcher(text).matches()) {
        mark.isDecimal = true;
      } else if (mark.firstDoubt == null) {
        mark.firstDoubt = () -> reject.accept(ambiguous(text));
      }
    }
    return value;
  }

  /** Reports the doubts that the whole file has not settled. */
  void finish() {
    if (comma.firstDoubt != null && (!comma.isDecimal || point.isDecimal)) {
      comma.firstDoubt.run();
    }
    if (point.firstDoubt != null && (comma.isDecimal || (separator == ';' && !point.isDecimal))) {
      point.firstDoubt.run();
    }
  }

  private static String ambiguous(String text) {
    String thousands = text.replace(",", "").replace(".", "");
    return "'"
        + text
        + "' is ambiguous; write "
        + thousands
        + " for thousands or "
        + text
        + "0 for a decimal";
  }
}
