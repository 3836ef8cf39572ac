package dev.patchwork.dynamics.leap;

import dev.patchwork.dynamics.gillespie.Leaps;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.steps.Linearisation;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Takes each patch through leaps and stretches of single events. A leap ends early where a rare
 * reaction fires. Its firings are drawn at its end, so cutting it short biases nothing. All choices
 * follow from the patch's own past.
 */
final class PatchLeaps implements Leaps {
  /**
   * Slots: when the leap began, its planned length or 0 without one, and 1 if a rare reaction ends
   * it, or minus the {@link LeapPlanner#ceiling} if a candidate for one does.
   */
  private static final int SINCE = 0;

  private static final int LENGTH = 1;
  private static final int RARE = 2;

  /** The single events left before a leap is tried again, and the length of that stretch. */
  private static final int LEFT = 3;

  private static final int STRETCH = 4;

  /** The planner's steps in a unit of time, and the leaps for which they still hold. */
  private static final int PACE = 5;

  private static final int PACE_LEFT = 6;

  /** See {@link Linearisation#cycling}. */
  private static final int CYCLING = KernelModel.LEAP_SLOTS - 1;

  private static final int SHORTEST_STRETCH = 32;
  private static final int LONGEST_STRETCH = 2048;
  private static final int PACE_HOLDS = 8;

  private final LeapModel model;
  private final PatchArrays patches;
  private final double[] v;
  private final LeapPlanner planner;
  private final LeapFirings firings;

  PatchLeaps(LeapModel model, PatchArrays patches) {
    this.model = model;
    this.patches = patches;
    v = patches.state;
    planner = new LeapPlanner(model);
    firings = new LeapFirings(model, planner);
  }

  private int slots(int index) {
    return index * patches.stride + model.model.leapSlot;
  }

  @Override
  public long react(int index, double end, long budget) {
    int at = slots(index);
    long steps = 0;
    while (true) { // What happens at the very end, such as an exchange, comes before the next plan.
      if (v[at + LEFT] == 0
          && v[at + LENGTH] == 0
          && v[at + SINCE] < end
          && !patches.failed(index)) {
        plan(index, at);
      }
      if (!(patches.next(index) <= end) || steps >= budget) {
        return steps;
      }
      if (v[at + LENGTH] > 0) {
        finish(index, at, patches.next(index), v[at + RARE] != 0);
        patches.leaped--;
        steps++;
      } else {
        long fired = patches.reactSingly(index, end, Math.min(budget - steps, (long) v[at + LEFT]));
        steps += fired;
        v[at + LEFT] -= (double) fired;
        v[at + SINCE] = fired > 0 ? patches.last : v[at + SINCE];
      }
    }
  }

  /** Without a leap, the single event that is already drawn stands. */
  private void plan(int index, int at) {
    double since = v[at + SINCE];
    planner.look(v, index * patches.stride, since);
    double length = planner.longest();
    double stop = length > 0 ? Math.min(patches.stop, model.nextIntervention(since)) : 0;
    if (length > 0 && v[at + PACE_LEFT]-- == 0) {
      double steps = planner.steps();
      v[at + CYCLING] = Math.max(v[at + CYCLING], planner.slopes.cycling());
      v[at + PACE] = Math.max(steps, Linearisation.stepsFor(v[at + CYCLING], since));
      v[at + PACE_LEFT] = PACE_HOLDS;
    }
    length = length > 0 ? planner.shortened(Math.min(length, stop - since), v[at + PACE]) : 0;
    if (length == 0) {
      v[at + STRETCH] = Math.max(SHORTEST_STRETCH, Math.min(LONGEST_STRETCH, 2 * v[at + STRETCH]));
      v[at + LEFT] = v[at + STRETCH];
      v[at + PACE_LEFT] = 0;
      return;
    }
    double hazard = ExponentialSampler.exponential(patches.draw(index));
    double ceiling = planner.ceiling(length);
    double wait = ceiling > 0 ? hazard / ceiling : planner.waitingTime(hazard, length);
    v[at + LENGTH] = length;
    v[at + RARE] = wait >= length ? 0 : ceiling > 0 ? -ceiling : 1;
    v[at + STRETCH] = 0;
    v[index * patches.stride + model.model.nextSlot] =
        wait >= length && length == stop - since
            ? stop
            : Math.min(stop, Math.max(Math.nextUp(since), since + Math.min(wait, length)));
  }

  private void finish(int index, int at, double time, boolean rare) {
    double planned = v[at + LENGTH];
    planner.look(v, index * patches.stride, v[at + SINCE]);
    firings.draw(v[at + SINCE], time - v[at + SINCE], planned, patches.random, index);
    for (int r = 0; r < model.reactions; r++) {
      note(index, time, r, firings.halves[0][r] + firings.halves[1][r]);
    }
    int single =
        rare
            ? firings.single(
                time, planned, -v[at + RARE], RandomStreams.uniform(patches.draw(index)))
            : -1;
    if (single >= 0) {
      model.apply(single, 1, firings.state);
      note(index, time, single, 1);
      v[at + PACE_LEFT] = 0;
    }
    System.arraycopy(firings.state, 0, v, index * patches.stride, model.species);
    v[at + SINCE] = time;
    v[at + LENGTH] = 0;
    patches.last = time;
    patches.restart(index, time);
  }

  private void note(int index, double time, int reaction, double amount) {
    if (amount > 0) {
      patches.leaped += (long) amount;
      patches.note(index, time, model.model.codes.reaction(reaction), EventRecords.NOBODY, amount);
    }
  }

  @Override
  public void cut(int index, double time) {
    int at = slots(index);
    if (v[at + LENGTH] > 0 && !patches.failed(index)) {
      finish(index, at, time, false);
    }
    v[at + SINCE] = time;
    v[at + PACE_LEFT] = 0;
  }

  @Override
  public double @Nullable [] inside(int index, double time) {
    int at = slots(index);
    double since = v[at + SINCE];
    if (v[at + LENGTH] == 0 || time <= since || patches.failed(index)) {
      return null;
    }
    long[] stream = Arrays.copyOfRange(patches.random, 2 * index, 2 * index + 2);
    long key = RandomStreams.derive(stream[0], stream[1]);
    double elapsed = patches.next(index) - since;
    planner.look(v, index * patches.stride, since);
    firings.draw(since, elapsed, v[at + LENGTH], stream, 0);
    firings.bridge((time - since) / elapsed, key);
    return firings.state;
  }
}
