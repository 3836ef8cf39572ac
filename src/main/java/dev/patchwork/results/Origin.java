package dev.patchwork.results;

/**
 * What a run owes to the release that began it.
 *
 * @param release names that release, or is empty if it wrote the present format
 * @param superseded why today's code would not compute this run from its scenario, as the end of a
 *     sentence about that release; empty if it would
 */
public record Origin(String release, String superseded) {
  public static final Origin PRESENT = new Origin("", "");
}
