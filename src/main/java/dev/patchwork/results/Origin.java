package dev.patchwork.results;

/**
 * What a run owes to the release that began it.
 *
 * @param release names that release, or is empty if it wrote the present format
 * @param superseded why today's code would not compute this run from its scenario, as the end of a
 *     sentence about that release; empty if it would
 * @param otherSteps whether today's code steps otherwise, so that it can go on with the run but not
 *     replay it
 */
public record Origin(String release, String superseded, boolean otherSteps) {
  public static final Origin PRESENT = new Origin("", "", false);
}
