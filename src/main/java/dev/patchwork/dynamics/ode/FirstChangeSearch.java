package dev.patchwork.dynamics.ode;

import dev.patchwork.expression.PathBounds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Finds where in a step a quantity first changes, however briefly, by ruling out stretches. */
final class FirstChangeSearch {
  private static final double SHORTEST = 0x1p-60;

  /** Stretches to look into, beyond which only their ends are looked at. */
  private static final int BUDGET = 2000;

  /** The quantity between two shares of the step. */
  @FunctionalInterface
  interface Quantity {
    PathBounds between(double start, double end);
  }

  private final double tie;
  private final List<Double> changes = new ArrayList<>();
  private double before = 1;
  private double after = Double.POSITIVE_INFINITY;
  private int looks;
  private boolean unsure;

  /** Changes that are within this share of the step after the first count as one with it. */
  FirstChangeSearch(double tie) {
    this.tie = tie;
  }

  /**
   * Keeps this quantity's first change if it is the earliest so far.
   *
   * @param changed whether it has changed by the end of a stretch
   * @param quiet whether it cannot change and change back within a stretch
   */
  void search(Quantity quantity, Predicate<PathBounds> changed, Predicate<PathBounds> quiet) {
    looks = 0;
    search(quantity, changed, quiet, 0, 1);
  }

  private boolean search(
      Quantity quantity,
      Predicate<PathBounds> changed,
      Predicate<PathBounds> quiet,
      double start,
      double end) {
    if (start >= after + tie) {
      return false;
    }
    PathBounds stretch = quantity.between(start, end);
    double middle = start + (end - start) / 2;
    boolean shortest = end - start <= SHORTEST || middle == start || middle == end;
    if (!changed.test(stretch)) {
      if (shortest || quiet.test(stretch)) {
        return false;
      }
      if (++looks > BUDGET) {
        unsure = true;
        return false;
      }
    } else if (shortest) {
      before = Math.min(before, start);
      after = Math.min(after, end);
      changes.add(end);
      return true;
    }
    return search(quantity, changed, quiet, start, middle)
        || search(quantity, changed, quiet, middle, end);
  }

  /**
   * The patch to search in a turn. Along a gradient, each next patch in order would have an earlier
   * change than the last, and so need a search of its own. The factor is a prime.
   */
  static int scrambled(int turn, int patches) {
    return (int) (turn * 2_654_435_761L % patches);
  }

  boolean found() {
    return after <= 1;
  }

  /** The last share of the step before the change. */
  double before() {
    return before;
  }

  /** The first share of the step after the change. */
  double after() {
    double last = after;
    for (double change : changes) {
      last = change <= after + tie ? Math.max(last, change) : last;
    }
    return last;
  }

  /** Whether a brief change could not be ruled out somewhere. */
  boolean unsure() {
    return unsure;
  }
}
