package dev.patchwork.files.table;

import dev.patchwork.files.Decimals;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** What a cell's text is, in every kind of table. */
public final class Cells {
  private static final Pattern REMARKS =
      Pattern.compile("(?i)|name|label|description|(note|comment|remark)s?");
  private static final Pattern COORDINATES =
      Pattern.compile("(?i)[xyz]|lat(itude)?|lon(g|gitude)?|lng|easting|northing");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand )?totals?|sum|all|overall|mean|average):?");

  /** What R, Python, spreadsheets and databases write for a missing value. */
  private static final Set<String> MISSING =
      Set.of("NA", "<NA>", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N");

  private Cells() {}

  public static boolean isRemark(String heading) {
    return REMARKS.matcher(heading).matches();
  }

  public static boolean isCoordinate(String heading) {
    return COORDINATES.matcher(heading).matches();
  }

  /** Whether it is what spreadsheets write in a row of sums. */
  public static boolean isTotal(String name) {
    return TOTAL.matcher(name).matches();
  }

  public static boolean meansMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell);
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(number(cell));
  }

  /** With a decimal point or comma; NaN if it is no number. */
  public static double number(String cell) {
    return Decimals.parse(cell.replace(',', '.').replace('−', '-'));
  }

  static String trimmed(String cell) {
    if (cell.isEmpty()
        || (cell.charAt(0) > ' '
            && cell.charAt(cell.length() - 1) > ' '
            && StringUtils.isAsciiPrintable(cell))) {
      return cell;
    }
    return cell.replace('\u00A0', ' ').replace('\u202F', ' ').replace("\u200B", "").strip();
  }
}
