package dev.patchwork.expression;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds numbers that are written with a comma, where commas also part the items of a list. */
public final class CommaNumbers {
  private static final Pattern APART = Pattern.compile(",?\\s++,?");
  private static final Pattern NUMBER =
      Pattern.compile("-?(\\d++,\\d++([eE]-?\\d++)?|\\d{1,3}+(,\\d{3})++(\\.\\d++)?)");
  private static final Pattern LEADING_ZERO = Pattern.compile("\\d,0\\d++(,|$)");

  private CommaNumbers() {}

  /**
   * The first such number among a list's items. A comma without a space is part of a number if a
   * zero leads what follows it, or if the list's other commas have spaces.
   */
  public static Optional<String> find(String items) {
    if (items.indexOf(',') < 0) {
      return Optional.empty();
    }
    List<String> groups = List.of(APART.split(items.strip()));
    List<String> tight = groups.stream().filter(group -> group.contains(",")).toList();
    boolean spaced =
        items.contains(", ") && tight.stream().allMatch(group -> NUMBER.matcher(group).matches());
    return tight.stream().filter(group -> spaced || LEADING_ZERO.matcher(group).find()).findFirst();
  }

  public static String advice(String number) {
    return number
        + " would be several numbers; a decimal takes a point, thousands take no separator, and items take a space after each comma";
  }
}
