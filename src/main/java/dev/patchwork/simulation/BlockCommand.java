package dev.patchwork.simulation;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.model.Goal;
import java.util.List;

/** What is asked of every block. All but a rewind or trace commit the open window. */
public sealed interface BlockCommand {
  /** See {@link Blocks#use}. */
  record Use(Goal goal, double[] values) implements BlockCommand {}

  /** Begins a replicate at time 0. */
  record Start(long key) implements BlockCommand {}

  /** Goes on from saved patches. Each block is sent the parts that hold its own. */
  record Restore(double time, List<byte[]> parts) implements BlockCommand {}

  /** Gives restored patches new streams. */
  record Reseed(long key, double time) implements BlockCommand {}

  /** Makes a caller's change in a block that is {@link Block.SelfDriven}. */
  record Impose(TimedChanges change) implements BlockCommand {}

  /** Checks the invariants. */
  record Verify() implements BlockCommand {}

  /**
   * Opens a window, which a tentative block gives up after {@code budget} events.
   *
   * @param stop with {@code window}, as in {@link Block.Stepping#headFor}
   */
  record Advance(double end, boolean exchange, long budget, double stop, double window)
      implements BlockCommand {}

  /** Asks for the {@link Block.Stepping#paces}. */
  record Look(double from, double to) implements BlockCommand {}

  /** Abandons the open window. */
  record Rewind() implements BlockCommand {}

  /** Asks for the open window's changes to the totals. */
  record Trace() implements BlockCommand {}

  /** See {@link Block.Stepping#relay}. */
  record Relay() implements BlockCommand {}

  /**
   * Lands any migrants, and sends off the transfers that are due. They land in the next settlement.
   */
  record Transfer(double time, boolean exchange, TimedChanges due) implements BlockCommand {}

  /** Shows the patches to the blocks that read them. */
  record Share(int round) implements BlockCommand {}

  /** Takes account of all that has been shared. */
  record Refresh(double time, boolean restored) implements BlockCommand {}

  /** Lands migrants and applies what is due. */
  record Settle(double time, boolean exchange, TimedChanges due) implements BlockCommand {}

  /**
   * Asks for a {@link BlockReport.Census}, with each patch's measures and saved state if wanted.
   */
  record Collect(double time, boolean rows, boolean states, boolean sampled)
      implements BlockCommand {}

  /** Undoes the interventions that have replaced the replaced states of this time and stage. */
  record Undo(double time, int stage) implements BlockCommand {}
}
