package dev.patchwork.dynamics.exact;

/**
 * Hands out events for a twentieth of a second, so that an actor answers in time whatever an event
 * costs. The clock is read about once a millisecond, and not at all in a short window.
 */
final class WallClockBudget {
  private static final long SLICE_NANOS = 50_000_000;
  private static final long PORTION_NANOS = 1_000_000;
  private static final int FIRST = 64;
  private static final int LARGEST = 1 << 14;

  private int portion;
  private long began;
  private long latest;

  /** The first events of a slice. */
  int begin() {
    portion = 0;
    return FIRST;
  }

  /** How many more events may follow those given so far; 0 once the time is up. */
  int more() {
    long now = System.nanoTime();
    if (portion == 0) {
      began = now;
      portion = 4 * FIRST;
    } else {
      portion =
          now - latest < PORTION_NANOS
              ? Math.min(LARGEST, 2 * portion)
              : Math.max(FIRST, portion / 2);
    }
    latest = now;
    return now - began < SLICE_NANOS ? portion : 0;
  }
}
