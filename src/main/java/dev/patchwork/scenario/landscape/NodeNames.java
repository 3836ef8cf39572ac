package dev.patchwork.scenario.landscape;

import dev.patchwork.files.Decimals;
import dev.patchwork.files.Location;
import dev.patchwork.files.table.TableRow;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A graph's nodes in order of appearance. Equal numbers are one node, however they are written. */
final class NodeNames {
  /** How programs write a whole number that they hold as a float: 2.0, 2,00 or 1e+05. */
  private static final Pattern AS_FLOAT =
      Pattern.compile("-?(0|[1-9]\\d*)([.,]0+)?|-?\\d([.,]\\d+)?[eE]\\+\\d\\d");

  /** How spreadsheets shorten a long number: 1.23457E+11. */
  private static final Pattern SHORTENED = Pattern.compile("\\d[.,]\\d{1,5}E\\+[1-9]\\d");

  private static final int LONGEST = 40;

  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> bySpelling = new HashMap<>();
  private final Map<BigDecimal, Integer> byNumber = new HashMap<>();
  private final Map<Integer, BigDecimal> numbers = new HashMap<>();
  private boolean fractions;

  /** The names that look like UTF-8 which was taken for Windows-1252. */
  private final Map<String, Location> garbled = new LinkedHashMap<>();

  /** The first two spellings that were joined, and the first that may well be two nodes. */
  private @Nullable Runnable firstJoin;

  private @Nullable Runnable firstDoubt;

  /** The node that a cell names, which is added if it is new. */
  int add(String name, TableRow row) {
    int known = find(name, row);
    if (known >= 0) {
      return known;
    }
    int node = names.size();
    names.add(name);
    bySpelling.put(name, node);
    if (name.contains("Ã")) {
      garbled.put(name, row.at());
    }
    BigDecimal number = number(name, row);
    if (number != null) {
      byNumber.putIfAbsent(number, node);
      numbers.put(node, number);
      fractions |= number.scale() > 0;
    }
    return node;
  }

  /** The node that a cell names, or −1. Another spelling of a node is remembered. */
  int find(String name, TableRow row) {
    Integer known = bySpelling.get(name);
    if (known != null) {
      return known;
    }
    BigDecimal number = number(name, row);
    if (number != null && mayBeRounded(name, number)) {
      row.at()
          .warnOnce(
              "rounded",
              "the node '"
                  + name
                  + "' may have lost digits, which would join or split nodes; save long ids as text");
    }
    Integer equal = number == null ? null : byNumber.get(number);
    if (equal == null) {
      return -1;
    }
    String both = "'" + names.get(equal) + "' and '" + name + "'";

    join(
        equal,
        name,
        () ->
            row.at()
                .warnOnce(
                    "equal",
                    both
                        + " are equal numbers, and so one node; if they are two, put a letter before each"));
    return equal;
  }

  /** As {@link #find}, for a cell that may be a mere remark. */
  int peek(String name, TableRow row) {
    BigDecimal number = number(name, row);
    return bySpelling.getOrDefault(name, number == null ? -1 : byNumber.getOrDefault(number, -1));
  }

  private void join(int node, String spelling, Runnable warning) {
    boolean usual =
        AS_FLOAT.matcher(spelling).matches() && AS_FLOAT.matcher(names.get(node)).matches();
    firstJoin = firstJoin == null ? warning : firstJoin;
    firstDoubt = firstDoubt == null && !usual ? warning : firstDoubt;
    bySpelling.put(spelling, node);
  }

  /** Warns of joined spellings, unless they are plainly whole numbers and their floats. */
  void finish() {
    Runnable warning = firstDoubt == null && fractions ? firstJoin : firstDoubt;
    if (warning != null) {
      warning.run();
    }
    garbled.forEach(
        (name, place) -> {
          if (bySpelling.containsKey(
              new String(name.getBytes(Charset.forName("windows-1252")), StandardCharsets.UTF_8))) {
            place.doubt(
                "'"
                    + name
                    + "' is another node's name in another encoding; save the whole file as UTF-8");
          }
        });
  }

  int size() {
    return names.size();
  }

  /** Each node as first written. Where spellings were mixed, whole numbers lose their ".0". */
  List<String> names() {
    List<String> shown = new ArrayList<>(names);
    if (firstJoin != null && !fractions) {
      numbers.forEach(
          (node, number) -> {
            if (AS_FLOAT.matcher(names.get(node)).matches()) {
              shown.set(node, number.toPlainString());
            }
          });
    }
    return shown;
  }

  private static boolean mayBeRounded(String name, BigDecimal number) {
    boolean asFloat = name.chars().anyMatch(c -> ".,eE".indexOf(c) >= 0);
    return SHORTENED.matcher(name).matches()
        || (asFloat && AS_FLOAT.matcher(name).matches() && number.abs().doubleValue() >= 0x1p53);
  }

  /** Full-width digits, as East Asian keyboards type them, are digits too. */
  private static String plainDigits(String name) {
    boolean wide = name.chars().anyMatch(c -> c >= '０' && c <= '９');
    return wide ? Normalizer.normalize(name, Normalizer.Form.NFKC) : name;
  }

  /** Exact, so that long ids that share a double stay apart. */
  private static @Nullable BigDecimal number(String name, TableRow row) {
    if (name.isEmpty() || Character.isLetter(name.charAt(0))) {
      return null;
    }
    // 1,000 may be a thousand, so it stays a text.
    boolean comma = row.allowsDecimalComma() && name.contains(",") && !name.matches(".*,\\d{3}");
    String text = plainDigits(comma ? name.replace(',', '.') : name);
    if (text.length() > LONGEST || Double.isNaN(Decimals.parse(text))) {
      return null;
    }
    try {
      return new BigDecimal(text).stripTrailingZeros();
    } catch (NumberFormatException | ArithmeticException e) {
      return null;
    }
  }
}
