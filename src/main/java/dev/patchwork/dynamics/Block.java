package dev.patchwork.dynamics;

import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import dev.patchwork.random.RandomStreams;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The patches that one actor hosts, under one method. One thread uses it at a time.
 *
 * <p>A window is {@link #advance}, then {@link #receive} until no migrants are under way, then
 * {@link #commit}. Committed blocks are {@link #settle settled} at time 0, at each exchange and at
 * each timed intervention. Cutting time into other windows never changes the result.
 */
public interface Block {

  /**
   * How the block stands after the latest call.
   *
   * @param events the reactions and hops of the current window or settlement that count
   * @param redone the events of the current window that were computed again
   * @param reached the window's end, or an earlier time if it ran out of budget or met an outcome
   * @param next a time before which nothing happens here; infinite if the block is at rest for good
   * @param recorded the number of event records waiting for {@link #takeEvents}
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
   * The replicates that a block is about to run.
   *
   * @param keys their keys, from 0 for the one that starts now
   * @param nextSample the first time after a given one at which they are observed
   */
  record Upcoming(int count, IntToLongFunction keys, DoubleUnaryOperator nextSample) {}

  /** Called ahead of {@link #start}, for a block that can work on several replicates at once. */
  default void expect(Upcoming upcoming) {}

  /** Whether vector lanes have done any of its work. */
  default boolean usedLanes() {
    return false;
  }

  /**
   * Begins a replicate at time 0.
   *
   * @param key seeds the patches' {@link RandomStreams}
   * @param mutantPatch where an invasion's mutant is put
   */
  void start(long key, int mutantPatch);

  /** Runs to {@code end}. If that is an exchange time, migrants then leave for the outbox. */
  void advance(double end, boolean exchange);

  /** Takes migrants of the current window, from another block or from its own outbox. */
  void receive(Migrants migrants);

  /** Acts on the migrants received since the last call, which may send more. */
  default void correct() {}

  /** Starts the count of {@link Status#leaped} anew, ahead of a window or a settlement. */
  default void forgetLeaped() {}

  /** Makes the current window final. Does nothing if there is none. */
  void commit();

  /** Lands the migrants if this is an exchange time, then applies the interventions. */
  void settle(double time, boolean exchange, TimedChanges due);

  /**
   * Does an exchange's landing alone, ahead of transfers. A settlement without an exchange follows
   * them.
   */
  default void prepareTransfers(double time, boolean exchange) {}

  /** Its patches as transfers see them. */
  default TransferRunner.Patches transferred() {
    throw new IllegalStateException("this block makes its transfers itself");
  }

  /**
   * After a settlement, if {@link Dynamics#sharingRounds} are any: sends what other blocks read of
   * its patches. Rounds count from 1, and 0 follows a restore.
   */
  default void share(int round) {}

  /** Takes what another block has shared. */
  default void see(Migrants rows) {}

  /** Ends the settlement, once all is shared. */
  default void refresh(double time, boolean restored) {}

  Status status();

  /** Writes the committed value of each of {@link Dynamics#measures} for a hosted patch. */
  void measure(int index, double time, double[] out, int offset);

  /**
   * Likewise, but as a patch stands inside a leap. Outcomes are judged on the ends of leaps, which
   * no sampling moves.
   */
  default void sample(int index, double time, double[] out, int offset) {
    measure(index, time, out, offset);
  }

  /** Adds the interventions that its patches' committed {@link InterventionFlag flags} show. */
  void addFired(BitSet fired);

  /** Hands over the committed events of the recorded patches. */
  EventRecords takeEvents();

  /** Hands over what the committed windows have measured of the method's validity. */
  default ValidityReadings takeReadings() {
    return ValidityReadings.NONE;
  }

  /** Hands over the warnings of a method that words its own. */
  default List<RunWarning> takeWarnings() {
    return List.of();
  }

  /** The outcome that the present state meets, or −1; asked if {@link Dynamics#findsOutcomes}. */
  default int outcome() {
    return -1;
  }

  /** The states that this block's interventions have replaced. */
  ReplacedStates replacedStates();

  /** Writes a hosted patch's committed and settled state, which no layout affects. */
  void save(int index, DataOutputStream out) throws IOException;

  /** Reads what {@link #save} wrote at a time, in place of {@link #start}. */
  void restore(int index, double time, DataInputStream in) throws IOException;

  /**
   * After all are restored: gives the patches new streams, and draws again whatever they had drawn
   * ahead.
   */
  default void branch(long key, double time) {
    throw new IllegalStateException("this block has no chance in it");
  }

  /** A block in continuous time, where an outcome can fall inside a window. */
  interface Rewindable extends Block {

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
