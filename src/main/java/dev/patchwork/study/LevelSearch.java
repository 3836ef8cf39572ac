package dev.patchwork.study;

import dev.patchwork.expression.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The pilot run of multilevel splitting. It tries a step in progress, shortens it if too few
 * trajectories get that far, and keeps a level wherever half or more have been lost since the last.
 * Repeats use other random numbers, so its choices bias nothing.
 */
final class LevelSearch {
  private static final int TRAJECTORIES = 128;
  private static final int MOST_TRAJECTORIES = 32_768;
  private static final int MOST_TRIES = 1000;
  private static final double AIM = 0.3;
  private static final double TOO_FEW = 0.1;

  private final boolean whole;
  private final List<Double> levels = new ArrayList<>();
  private double reached;
  private double step = 1;
  private int shortened;
  private int tries;
  private int trajectories = TRAJECTORIES;
  private double sinceLevel = 1;
  private double hardest = 1;

  private boolean over;

  /** {@code whole} if progress takes only whole values. */
  LevelSearch(boolean whole, double start) {
    this.whole = whole;
    reached = Double.isFinite(start) ? start : 0;
  }

  /** The level to try next. */
  double level() {
    return reached + step;
  }

  int trajectories() {
    return trajectories;
  }

  boolean isOver() {
    return over;
  }

  List<Double> levels() {
    return levels;
  }

  /**
   * Learns from a try, and returns whether the next one starts where this one's survivors stand.
   *
   * @param progress that of each trajectory that has reached the level
   * @param passed their share of all
   * @param hits the share that has met the rare outcome instead
   */
  boolean take(double[] progress, double passed, double hits) {
    double share = passed + hits > 1 - 1e-9 ? 1 : passed + hits;
    double least = DoubleStream.of(progress).min().orElse(level());

    over = ++tries == MOST_TRIES || hits >= TOO_FEW;
    if (over) {
      return false;
    }
    if (share < TOO_FEW
        && shortened < 12
        && !(whole && step == 1)
        && trajectories == TRAJECTORIES) {
      shortened++;
      resize(share == 0 ? 0.25 : Math.min(0.5, StrictMath.log(AIM) / StrictMath.log(share)));
      return false;
    }
    if (share * trajectories < 4.5 && trajectories < MOST_TRAJECTORIES) {
      trajectories *= 4;
      return false;
    }
    hardest = Math.min(hardest, share);
    over = progress.length == 0;
    sinceLevel *= share;
    if (sinceLevel <= 0.5 && !over) {
      levels.add(level());
      sinceLevel = 1;
    }
    // After a jump, the next step is of the jump's size.
    step = Math.max(step, least - reached);
    reached = over ? reached : Math.max(level(), least);
    resize(
        share == 1 ? 3 : Math.max(0.5, Math.min(3, StrictMath.log(AIM) / StrictMath.log(share))));
    shortened = 0;
    trajectories = TRAJECTORIES;
    return true;
  }

  private void resize(double factor) {
    step =
        whole
            ? Math.max(1, Math.rint(step * factor))
            : Double.parseDouble(NumberText.rounded(step * factor, 2));
  }

  /** Enough for some dozens to pass the hardest level, and more where there are many levels. */
  int clones() {
    return (int)
        Math.min(8192, Math.max(Math.max(256, 16.0 * levels.size()), 24 / Math.max(hardest, 1e-3)));
  }

  /** Ends the search, as when no trajectory is left to go on from. */
  void finish() {
    over = true;
  }
}
