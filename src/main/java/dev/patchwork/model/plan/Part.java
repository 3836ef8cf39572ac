package dev.patchwork.model.plan;

/**
 * One of several shares of a run, counted from 1. Shares are consecutive runs of replicates, in the
 * order of the tables.
 */
public record Part(int number, int of) {

  /** The place of its first replicate among all of them. */
  public long first(long total) {
    return boundary(total, number - 1);
  }

  public long end(long total) {
    return boundary(total, number);
  }

  private long boundary(long total, int parts) {
    return total / of * parts + total % of * parts / of;
  }

  public String text() {
    return "part " + number + "/" + of;
  }
}
