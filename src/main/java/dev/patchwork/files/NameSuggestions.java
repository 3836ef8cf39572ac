package dev.patchwork.files;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the name that a user most likely meant. */
public final class NameSuggestions {
  private static final int LISTED = 24;
  private static final int COMPARED = 60;

  private NameSuggestions() {}

  /** Such as "unknown key 'untill'; did you mean 'until'?". */
  public static String unknown(String kind, String name, Collection<String> known) {
    String unknown = "unknown " + kind + " '" + name + "'";
    Optional<String> nearest = nearest(name, known);
    if (nearest.isEmpty()) {
      return unknown + "; none is defined";
    }
    if (isNear(name, nearest.get())) {
      return unknown + "; did you mean '" + nearest.get() + "'?";
    }
    String listed = known.stream().limit(LISTED).collect(Collectors.joining(", "));
    int more = known.size() - LISTED;
    return unknown + "; expected one of " + listed + (more > 0 ? " and " + more + " more" : "");
  }

  /** Whether one could be a slip for the other. Two different letters are not. */
  public static boolean isNear(String name, String known) {
    int length = Math.max(name.length(), known.length());
    return distance(name, known) <= (length < 2 ? 0 : length < 9 ? 1 : 2);
  }

  public static Optional<String> nearest(String name, Collection<String> known) {
    String best = null;
    int least = Integer.MAX_VALUE;
    for (String candidate : known) {
      int distance = distance(name, candidate);
      if (distance < least) {
        best = candidate;
        least = distance;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
  public static int distance(String first, String second) {
    String a = comparable(first);
    String b = comparable(second);
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }

  private static String comparable(String name) {
    return name.substring(0, Math.min(name.length(), COMPARED)).toLowerCase(Locale.ROOT);
  }
}
