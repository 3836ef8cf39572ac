package dev.patchwork.simulation;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.steps.StepLog;
import dev.patchwork.dynamics.steps.Stepper;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.observation.Observation;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The times at which all blocks of a replicate settle, beside its timed changes: a lottery's
 * generations, or a {@link Stepper}'s stops.
 */
final class Stops {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final boolean generations;
  private final @Nullable Stepper stepper;

  /** Null under a method that takes no steps. */
  private final @Nullable StepLog log;

  private final boolean leaps;

  Stops(TrialSetup setup, Dynamics.Protocol protocol, BlockLayout layout) {
    MethodTraits method = setup.model().method();
    generations = method.inGenerations();
    leaps = method.leaps();
    StepLog kept = method.hasWindow() ? new StepLog(setup) : null;
    log = kept;
    stepper =
        kept == null
            ? null
            : protocol.steps().map(needs -> new Stepper(needs, layout, kept)).orElse(null);
  }

  /**
   * Whether the blocks' state between two stops is only an estimate, on which no outcome is judged.
   */
  boolean exist() {
    return generations || stepper != null;
  }

  void start() {
    if (stepper != null) {
      stepper.start(0);
    }
  }

  void save(State into) {
    if (stepper != null) {
      into.steps =
          into.steps.length == stepper.state().length
              ? into.steps
              : new double[stepper.state().length];
      System.arraycopy(stepper.state(), 0, into.steps, 0, into.steps.length);
    } else {
      into.steps = State.NO_STEPS;
    }
  }

  void load(State state) {
    if (stepper != null) {
      stepper.load(state.steps, state.time);
    }
  }

  void reseeded(double time) {
    if (stepper != null) {
      stepper.lookAgain(time);
    }
  }

  void changed(double time, TimedChanges due) {
    if (stepper != null) {
      stepper.disturb(time, due);
    }
  }

  /** Whether a time that has been reached is a stop. */
  boolean isAt(double time) {
    return stepper != null ? stepper.stop() <= time : generations && time == Math.rint(time);
  }

  /** What the blocks must be asked before the next stop can be chosen, if anything. */
  @Nullable BlockCommand look(double time) {
    return stepper != null && isAt(time) && stepper.wantsLook(time)
        ? new BlockCommand.Look(time, stepper.lookTo(time))
        : null;
  }

  void see(double time, BlockReport[] reports) {
    Objects.requireNonNull(stepper)
        .see(
            time,
            Stream.of(reports).map(report -> Objects.requireNonNull(report.paces())).toList());
  }

  /** The next stop, which is chosen now if this is one. */
  double next(double time, double change, double[] totals, boolean resting) {
    if (stepper == null) {
      return generations ? Math.floor(time) + 1 : NEVER;
    }
    if (isAt(time)) {
      stepper.plan(time, change, totals, resting);
    }
    return stepper.stop();
  }

  /** The length of time whose hops are made at the next stop. */
  double window() {
    return stepper != null ? stepper.window() : generations ? 1 : 0;
  }

  void committed(StepSummary summary) {
    if (leaps && log != null) {
      log.inPatches(summary.events());
    }
  }

  void ended(int outcome, double time, double[] totals) {
    if (stepper != null) {
      stepper.ended(outcome, time, totals);
    }
  }

  /** Gives out what is known of the steps since the last call. */
  void report(Audience out) {
    if (log != null) {
      out.accept(new Observation.Measured(log.take()));
    }
  }
}
