package dev.patchwork.simulation;

import dev.patchwork.dynamics.PatchFault;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the blocks are doing in the step that is under way, and what its reports are then for. */
sealed interface WindowPhase {

  /** Nothing yet: the replicate has been started or loaded, which these commands will complete. */
  record Entering(List<BlockCommand> commands, boolean restored) implements WindowPhase {
    static final Entering LOADED = new Entering(List.of(), true);
  }

  /** Giving the counts that the event log starts from. */
  record Baseline(boolean restored) implements WindowPhase {}

  /**
   * Running a window, and correcting each other.
   *
   * @param exchange whether migrants leave in bulk at its end
   * @param stop the time at which a trace has found an outcome, or infinity
   */
  record Running(double end, boolean exchange, double stop) implements WindowPhase {}

  /** Measuring their paces, from which the next steps are chosen. */
  record Looking() implements WindowPhase {}

  /** Listing the changes of a window that is not yet committed, as it may hold an outcome. */
  record Tracing(Running window, StepSummary summary) implements WindowPhase {}

  /**
   * Sending transfers, or what neighbours read, which must all arrive before the step that {@code
   * then} gives.
   */
  record Sending(Supplier<List<BlockCommand>> then) implements WindowPhase {}

  /**
   * Measuring the committed state.
   *
   * @param judged whether it is a state that outcomes are judged on
   * @param last whether the replicate ends in it
   * @param fault that of the window before, which counts unless an outcome excuses it
   */
  record Census(boolean judged, boolean last, @Nullable PatchFault fault) implements WindowPhase {
    Census asLast() {
      return new Census(judged, true, fault);
    }
  }

  /** Measuring the state after the caller's change. */
  record Changed() implements WindowPhase {}

  /** Nothing: the caller has the replicate, as a census has left it. */
  record Paused(boolean judged) implements WindowPhase {}

  /** Nothing: the replicate is over, or none has begun. */
  record Ended(int outcome) implements WindowPhase {}
}
