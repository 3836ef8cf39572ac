package dev.patchwork.dynamics.lanes;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.model.interventions.InterventionTimes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Runs the coming replicates of a lone patch side by side, and keeps their states at the ends of
 * their windows. When a replicate's turn comes, its block takes these over in place of firing the
 * same reactions. Whatever else happens, such as an intervention or an outcome, is left to the
 * block.
 */
public final class ReplicateLanes {
  private static final int FEWEST_REPLICATES = 8;
  private static final int MOST_WINDOWS = 400;
  private static final int MOST_NUMBERS = 1 << 18;
  private static final long MOST_EVENTS = 1 << 24;
  private static final long LONGEST_NANOS = 200_000_000;

  /** With fewer events in a replicate or in a window, copying states costs more than lanes gain. */
  private static final int REPLICATE_EVENTS = 100;

  private static final int WINDOW_EVENTS = 10;

  private final PatchArrays patch;
  private final LaneRunner runner;
  private final boolean forced;
  private final InterventionTimes interventions;

  /** The states of the replicates that have run ahead, at the end of one window. */
  private record Window(double end, double[] state, long[] random, long[] fired, double[] last) {}

  private final List<Window> windows = new ArrayList<>();
  private long[] keys = new long[0];

  /** The place among them of the replicate in hand, and its first window not yet taken. */
  private int current;

  private int window;

  /** Of this block so far. */
  private double replicates;

  private double events;
  private double advances;

  public ReplicateLanes(LaneProgram program, PatchArrays patch) {
    this.patch = patch;
    runner = new LaneRunner(program, patch);
    forced = program.forced();
    interventions = new InterventionTimes(patch.model.setup.model());
  }

  public boolean used() {
    return runner.used();
  }

  /** Forgets what has run ahead under other values. */
  public void bind() {
    runner.bind();
    current = keys.length;
  }

  /** Called at each start, whether or not that was expected. */
  public void start(long key) {
    window = current < keys.length && keys[current] == key ? 0 : windows.size();
  }

  /** Called ahead of a replicate's start. It may overwrite the patch. */
  public void expect(Block.Upcoming upcoming) {
    if (++current >= keys.length || keys[current] != upcoming.keys().applyAsLong(0)) {
      windows.clear();
      keys = new long[0];
      current = 0;
      boolean pays = events > REPLICATE_EVENTS * replicates && events > WINDOW_EVENTS * advances;
      if (forced || (pays && upcoming.count() >= FEWEST_REPLICATES)) {
        runAhead(upcoming);
      }
    }
    replicates++;
  }

  /** Takes the patch as far towards a time as has been run ahead, and returns the events. */
  public long take(double end) {
    long fired = 0;
    for (; window < windows.size() && windows.get(window).end() <= end; window++) {
      Window ahead = windows.get(window);
      if (ahead.fired()[current] > 0) {
        fired += ahead.fired()[current];
        System.arraycopy(ahead.state(), current * patch.stride, patch.state, 0, patch.stride);
        System.arraycopy(ahead.random(), 2 * current, patch.random, 0, 2);
        patch.last = ahead.last()[current];
        patch.renewIfNeeded(0);
      }
    }
    return fired;
  }

  /** Notes a window of the block with this many events. */
  public void advanced(long fired) {
    events += (double) fired;
    advances++;
  }

  /** The block has changed the patch itself, so the states that lie ahead no longer follow. */
  public void diverged() {
    window = windows.size();
  }

  private void runAhead(Block.Upcoming upcoming) {
    double[] ends = windowEnds(upcoming);
    double fitting =
        Math.min(
            (double) MOST_NUMBERS / (ends.length * (patch.stride + 4)),
            (double) MOST_EVENTS * (replicates + 1) / (events + 1));
    int count = (int) Math.min(upcoming.count(), Math.max(FEWEST_REPLICATES, fitting));
    keys = new long[count];
    double[] state = new double[count * patch.stride];
    long[] random = new long[2 * count];
    TimedChanges due = TimedChanges.of(interventions.due(0));
    for (int i = 0; i < count; i++) {
      keys[i] = upcoming.keys().applyAsLong(i);
      patch.brief.clear();
      patch.start(keys[i]);
      patch.disturb(0, 0, due);
      System.arraycopy(patch.state, 0, state, i * patch.stride, patch.stride);
      System.arraycopy(patch.random, 0, random, 2 * i, 2);
    }
    long began = System.nanoTime();
    for (double end : ends) {
      runner.advance(state, random, 0, count, end, Long.MAX_VALUE);
      Window reached =
          new Window(end, state.clone(), random.clone(), new long[count], new double[count]);
      Arrays.setAll(reached.fired(), runner::fired);
      Arrays.setAll(reached.last(), runner::last);
      windows.add(reached);
      if (!runner.finished() || System.nanoTime() - began > LONGEST_NANOS) {
        break;
      }
    }
  }

  /** Up to the first timed intervention. */
  private double[] windowEnds(Block.Upcoming upcoming) {
    double horizon = Math.min(Double.MAX_VALUE, interventions.after(0));
    DoubleStream.Builder ends = DoubleStream.builder();
    double time = 0;
    for (int i = 0; i < MOST_WINDOWS; i++) {
      double end = Math.min(horizon, upcoming.nextSample().applyAsDouble(time));
      if (i > 0 && end <= time) {
        break;
      }
      ends.add(end);
      time = end;
    }
    return ends.build().toArray();
  }
}
