package dev.patchwork.dynamics;

import dev.patchwork.dynamics.steps.Paces;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.random.RandomStreams;
import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The patches that one actor hosts, under one method. One thread uses it at a time. What only some
 * blocks can do is a role beside it.
 *
 * <p>A window is {@link #advance}, then {@link Settling#receive} until no migrants are under way,
 * then {@link Settling#commit}. Committed blocks are {@link Settling#settle settled} at time 0, at
 * each exchange and at each timed intervention. Cutting time into other windows never changes the
 * result.
 */
public interface Block {

  /**
   * How the block stands after the latest call.
   *
   * @param events the reactions and hops of the current window or settlement that count
   * @param redone the events of the current window that were computed again
   * @param reached the window's end, or an earlier time if it ran out of budget or met an outcome
   * @param next a time before which nothing happens here; infinite if the block is at rest for good
   * @param recorded the number of event records waiting for {@link #report}
   * @param leaped the further events inside leaps, each of which is one among {@code events}
   */
  record Status(
      long events,
      long redone,
      double reached,
      double next,
      int recorded,
      @Nullable PatchFault fault,
      long leaped) {
    public Status(
        long events,
        long redone,
        double reached,
        double next,
        int recorded,
        @Nullable PatchFault fault) {
      this(events, redone, reached, next, recorded, fault, 0);
    }
  }

  /**
   * Takes in the parameters' values: when it is new, and after each binding. A start or a restore
   * follows.
   */
  void bind();

  /** Begins a replicate at time 0. The key seeds the patches' {@link RandomStreams}. */
  void start(long key);

  /** Runs to {@code end}. If that is an exchange time, migrants then leave for the outbox. */
  void advance(double end, boolean exchange);

  Status status();

  /** Writes the committed value of each of {@link Dynamics#measures} for a hosted patch. */
  void measure(int index, double time, double[] out, int offset);

  /** Hands over what it has found since the last call. */
  void report(Findings into);

  /** Fails unless its committed and settled state meets every invariant. It changes nothing. */
  void verify();

  static void require(boolean invariant, int patch, String breach) {
    if (!invariant) {
      throw new IllegalStateException("in patch " + patch + ", " + breach);
    }
  }

  /** It is told what comes from outside: migrants, transfers and timed changes. */
  interface Settling {
    /** Takes migrants of the current window, from another block or from its own outbox. */
    void receive(Migrants migrants);

    /** Makes the current window final, if there is one. */
    void commit();

    /** Lands the migrants if this is an exchange time, then applies the interventions. */
    void settle(double time, boolean exchange, TimedChanges due);

    /**
     * Does an exchange's landing alone, ahead of transfers. A settlement without an exchange
     * follows them.
     */
    void prepareTransfers(double time, boolean exchange);

    /** Its patches as transfers see them. */
    TransferRunner.Patches transferred();

    /** The states that its interventions have replaced. */
    ReplacedStates replacedStates();
  }

  /** It stops where a {@link Stepper} says. */
  interface Stepping {
    /** Of its committed state, with rates over a stretch of time. */
    Paces paces(double from, double to);

    /** Ahead of each advance: the next stop, and the window of that exchange or 0. */
    void headFor(double stop, double window);

    /**
     * Ahead of an exchange's settlement: lands the migrants, and sends some on through the outbox.
     */
    void relay();
  }

  /** It follows the timetable by itself, in place of {@link Settling}. */
  interface SelfDriven {
    /** Applies, at its present time, what the timetable lacks. */
    void impose(TimedChanges change);
  }

  /**
   * Its state can be put aside, in a form that no layout affects. That form is stored in
   * checkpoints.
   */
  interface Saving {
    /**
     * Writes a hosted patch's committed and settled state. It may be asked again with a larger
     * buffer.
     */
    void save(int index, ByteBuffer out);

    /** Reads what was saved at a time, in place of {@link #start}. */
    void restore(int index, double time, ByteBuffer in);

    /**
     * After all are restored: gives the patches new streams, and draws again whatever they had
     * drawn ahead.
     */
    void reseed(long key, double time);
  }

  /** Its patches read their neighbours. */
  interface Sharing {
    /**
     * After a settlement: sends what other blocks read of its patches. Rounds count from 1, and 0
     * follows a restore.
     */
    void share(int round);

    /** Takes what another block has shared. */
    void see(Migrants rows);

    /** Ends the settlement, once all is shared. */
    void refresh(double time, boolean restored);
  }

  /** Migrants change the window that they arrive in. */
  interface Correcting {
    /** Acts on those received since the last call, which may send more. */
    void correct();
  }

  /**
   * A sample can fall inside one of its steps. Outcomes are judged on their ends, which no sampling
   * moves.
   */
  interface Leaping {
    /** As {@link #measure}, but as a patch stands inside its leap. */
    void sample(int index, double time, double[] out, int offset);
  }

  /** It can work on several replicates at once. */
  interface RunningAhead {
    /** Called ahead of {@link #start}. */
    void expect(Upcoming upcoming);
  }

  /**
   * The replicates that a block is about to run.
   *
   * @param keys their keys, from 0 for the one that starts now
   * @param nextSample the first time after a given one at which they are observed
   */
  record Upcoming(int count, IntToLongFunction keys, DoubleUnaryOperator nextSample) {}

  /** It runs in continuous time, where an outcome can fall inside a window. */
  interface Rewindable {

    /** A window is given up when a block has computed this many events in it. */
    static long budget(BlockLayout layout, int part) {
      return Math.min(2_000_000, 32_000_000 / layout.blocks())
          + 64L * layout.patches(part).length
          + 256;
    }

    /** Lowers the {@link #budget} of the windows that follow to at most this many events. */
    void limit(long events);

    /** Abandons the current window. */
    void rewind();

    /**
     * The current window's changes to the totals, each with its species as code. The counts at its
     * start come as changes at time −∞, and the last event is there even if it changed nothing. An
     * intervention's changes have its patch as their neighbour, and the first of them has species
     * 0. A patch's share of a sum that outcomes read has that sum's slot as code, and as patch 1
     * where it is added and −1 where it is taken out.
     */
    EventRecords changes();
  }
}
