package dev.patchwork.simulation;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.dynamics.kernel.Exhaustion;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.RunFailure;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Tells when a replicate without an end time can no longer change. */
final class RestDetector {
  /** Changes of the environment that wake no patch, after which it is taken that none ever will. */
  private static final int MOST_IDLE = 100_000;

  static final double[] NO_TOTALS = new double[0];

  private final Timetable timetable;
  private final boolean unending;

  /** Null without an environment, or where that can act without any reaction. */
  private final @Nullable Exhaustion exhaustion;

  /** Whether it is a lottery that is never at rest, since its numbers may yet change. */
  private final boolean restless;

  /** Null unless interventions or transfers may keep a replicate going in which nothing changes. */
  private final @Nullable SpentInterventions spent;

  private int idle;
  private double[] lastTotals = NO_TOTALS;
  private double lastChange;

  RestDetector(TrialSetup setup, Timetable timetable) {
    this.timetable = timetable;
    unending = Double.isInfinite(setup.model().until());
    restless =
        unending
            && setup.model().population().inGenerations()
            && (setup.model().readsTime() || setup.model().forcing().environment().isPresent());
    boolean judged =
        unending
            && setup.model().forcing().environment().isPresent()
            && !setup.watchesEnvironment();
    exhaustion = judged ? setup.exhaustion().orElseThrow() : null;
    spent = unending ? SpentInterventions.of(setup).orElse(null) : null;
  }

  /** The next time at which {@link #outlastsInterventions} wants a census. */
  double nextLook(double time) {
    return spent == null ? Double.POSITIVE_INFINITY : spent.after(time);
  }

  boolean looksAt(double time) {
    return spent != null && time > 0 && spent.after(Math.nextDown(time)) == time;
  }

  /** Whether no reaction, intervention or transfer can change the totals any more. */
  boolean outlastsInterventions(StepSummary summary, double time, double[] totals) {
    return spent != null && looksAt(time) && spent.isFinal(time, totals, summary.atRest());
  }

  void begin() {
    if (spent != null) {
      spent.begin();
    }
    idle = 0;
    lastTotals = NO_TOTALS;
  }

  /** Gives up on such a lottery when its totals have long stood still. */
  void watch(double time, double[] totals) {
    if (restless && (!Arrays.equals(totals, lastTotals) || timetable.hasInterventionsAfter(time))) {
      lastTotals = totals.clone();
      lastChange = time;
    } else if (restless && time - lastChange > MOST_IDLE) {
      throw new RunFailure(
          "nothing has changed since generation "
              + NumberText.exact(lastChange)
              + ", and it cannot be told whether anything still can, so give run.until");
    }
  }

  /** Whether nothing is left to happen at all. */
  boolean isFinal(StepSummary summary, double time) {
    return unending && summary.atRest() && timetable.after(time) == Double.POSITIVE_INFINITY;
  }

  /** Just after a change of the environment: whether no further change can wake a patch. */
  boolean outlastsEnvironment(StepSummary summary, double time, double[] totals) {
    boolean waiting = unending && summary.atRest() && !timetable.hasInterventionsAfter(time);
    idle = waiting ? idle + 1 : 0;
    if (idle == MOST_IDLE) {
      throw new RunFailure(
          "nothing has happened in "
              + MOST_IDLE
              + " changes of the environment up to time "
              + NumberText.rounded(time, 6)
              + ", and it cannot be told whether anything still can, so give run.until");
    }
    return waiting && exhaustion != null && exhaustion.holds(totals);
  }
}
