package dev.patchwork.dynamics.lanes;

import dev.patchwork.dynamics.gillespie.PatchArrays;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Does to many independent records what {@link Kernel#advance} does to one, in lanes or in scalar
 * code, whichever is faster. A lane whose record is finished takes the next one.
 */
public final class LaneRunner {
  /** A call returns after this long, so that its actor answers in time. */
  private static final long LONGEST_NANOS = 200_000_000;

  private static final long SCALAR_PORTION = 1 << 16;

  /** With fewer busy lanes, a step takes longer than their events do in scalar code. */
  private static final int FEWEST_BUSY = 5;

  private final LaneProgram program;
  private final Kernel scalar;
  private final int stride;
  private final int nextSlot;
  private final int totalSlot;
  private @Nullable LaneKernel lanes;
  private final PathTimer timer;
  private boolean used;

  /** Each lane's record, and the step at which it took it. */
  private final int[] held = new int[LaneKernel.LANES];

  private final long[] since = new long[LaneKernel.LANES];
  private long steps;

  /** The call in hand. Its records before {@link #first} are finished. */
  private double[] state = new double[0];

  private long[] random = new long[0];
  private int from;
  private int first;
  private int to;
  private double end;

  /** The events of each record of that call, and the time of its last. */
  private long[] fired = new long[0];

  private double[] last = new double[0];

  public LaneRunner(LaneProgram program, PatchArrays patches) {
    this.program = program;
    timer = program.timer();
    lanes = program.kernel(0);
    scalar = patches.kernel;
    stride = patches.stride;
    nextSlot = patches.model.nextSlot;
    totalSlot = patches.model.totalSlot;
  }

  /** Takes in new constants. */
  public void bind() {
    if (lanes != null) {
      lanes.bind(program.constants);
    }
  }

  /** Whether lanes have been the chosen path at any time. */
  public boolean used() {
    return used;
  }

  /** Whether the latest call took every record to its end, or to where it needs attention. */
  public boolean finished() {
    return first == to;
  }

  public long fired(int index) {
    return fired[index - from];
  }

  public double last(int index) {
    return last[index - from];
  }

  /**
   * Fires the reactions of a range of records up to a time, and returns how many. It may stop
   * anywhere, and does soon after the budget is spent.
   */
  public long advance(
      double[] records, long[] streams, int start, int stop, double until, long budget) {
    state = records;
    random = streams;
    from = start;
    to = stop;
    end = until;
    if (fired.length < to - from) {
      fired = new long[to - from];
      last = new double[to - from];
    }
    Arrays.fill(fired, 0);
    first = nextDue(from);
    long events = 0;
    long began = System.nanoTime();
    long now = began;
    boolean few = false;
    while (first < to && events < budget && now - began < LONGEST_NANOS) {
      long before = now;
      LaneKernel kernel = few ? null : lanes;
      boolean sideBySide = kernel != null && timer.lanesAreNext();
      long portion = Math.min(budget - events, kernel == null ? SCALAR_PORTION : timer.portion());
      long done = kernel != null && sideBySide ? inLanes(kernel, portion) : oneByOne(portion);
      events += done;
      first = nextDue(first);
      now = System.nanoTime();
      few |= sideBySide && done < portion;
      if (kernel != null && done > 0) {
        used |= sideBySide && timer.lanesAreFaster();
        timer.record(sideBySide, now - before, done);
      } else if (lanes == null) {
        lanes = program.kernel(now - before);
      }
    }
    return events;
  }

  private int nextDue(int start) {
    int index = start;
    while (index < to
        && !(state[index * stride + nextSlot] <= end
            && state[index * stride + totalSlot] <= Double.MAX_VALUE)) {
      index++;
    }
    return index;
  }

  private long oneByOne(long portion) {
    long events = 0;
    for (int index = first; index < to && events < portion; index = nextDue(index + 1)) {
      long run = scalar.advance(state, index * stride, random, index, end, portion - events);
      fired[index - from] += run;
      last[index - from] = scalar.last;
      events += run;
    }
    return events;
  }

  private long inLanes(LaneKernel kernel, long portion) {
    int waiting = first;
    int busy = 0;
    for (; busy < LaneKernel.LANES && waiting < to; waiting = nextDue(waiting + 1)) {
      load(kernel, busy++, waiting);
    }
    long events = 0;
    while (busy >= (program.forced() ? 1 : FEWEST_BUSY) && events < portion) {
      long stopped = kernel.step(busy, end) & (-1L >>> (Long.SIZE - busy));
      steps++;
      events += busy;
      // From the top, so that the lane that moves into a gap has been dealt with.
      while (stopped != 0) {
        int lane = Long.SIZE - 1 - Long.numberOfLeadingZeros(stopped);
        stopped ^= 1L << lane;
        store(kernel, lane);
        if (waiting < to) {
          load(kernel, lane, waiting);
          waiting = nextDue(waiting + 1);
        } else if (lane < --busy) {
          store(kernel, busy);
          load(kernel, lane, held[busy]);
        }
      }
    }
    for (int lane = 0; lane < busy; lane++) {
      store(kernel, lane);
    }
    return events;
  }

  private void load(LaneKernel kernel, int lane, int index) {
    kernel.loadSlots(state, index * stride, lane);
    kernel.rows[LaneKernel.NEXT + lane] = state[index * stride + nextSlot];
    kernel.loadStream(random, index, lane);
    held[lane] = index;
    since[lane] = steps;
  }

  private void store(LaneKernel kernel, int lane) {
    if (since[lane] == steps) {
      return;
    }
    int index = held[lane];
    int offset = index * stride;
    double now = kernel.rows[LaneKernel.NOW + lane];
    double next = kernel.rows[LaneKernel.NEXT + lane];
    double total = kernel.rows[LaneKernel.TOTAL + lane];
    kernel.storeCounts(state, offset, lane);
    kernel.storeStream(random, index, lane);
    if (!(total <= Double.MAX_VALUE)) {
      // A patch that needs attention has not drawn its wait yet.
      RandomStreams.undo(random, index);
      total = Double.NaN;
      next = now;
    } else if (!(next > now)) {
      next = Kernel.after(now, kernel.rows[LaneKernel.HAZARD + lane], total);
    }
    state[offset + nextSlot] = next;
    state[offset + totalSlot] = total;
    fired[index - from] += steps - since[lane];
    last[index - from] = now;
  }
}
