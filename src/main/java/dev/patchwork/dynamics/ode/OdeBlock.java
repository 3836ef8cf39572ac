package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Migrants;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.RunFailure;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.RunWarning;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All patches under ode. The integrator steps past the end of a window and interpolates back, so it
 * applies the interventions itself, and settling has nothing left to do.
 */
final class OdeBlock implements Block {
  /** After this long a window ends early, so that the actor stays responsive. */
  private static final long WINDOW_NANOS = 50_000_000;

  private final TrialSetup setup;
  private final ReplacedStates none = new ReplacedStates(0, ReplacedStates.Need.NONE);
  private @Nullable OdeTrajectory trajectory;
  private @Nullable PatchFault fault;
  private double reached;

  OdeBlock(TrialSetup setup) {
    this.setup = setup;
  }

  @Override
  public void start(long key, int mutantPatch) {
    trajectory = null;
    fault = null;
    reached = 0;
    attempt(() -> trajectory = OdeSolver.start(setup, key, mutantPatch));
    advance(0, false);
  }

  @Override
  public void advance(double end, boolean exchange) {
    OdeTrajectory current = trajectory;
    if (current != null) {
      long began = System.nanoTime();
      attempt(
          () ->
              reached =
                  current.advanceTo(
                      end, time -> time <= reached || System.nanoTime() - began < WINDOW_NANOS));
    }
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (RunFailure e) {
      fault = new PatchFault(reached, 0, String.valueOf(e.getMessage()), false);
    }
  }

  @Override
  public void receive(Migrants migrants) {
    throw new IllegalStateException("the only block has no neighbour");
  }

  @Override
  public void commit() {}

  @Override
  public void settle(double time, boolean exchange, TimedChanges due) {}

  @Override
  public Status status() {
    boolean ended = trajectory != null && trajectory.endsAt(reached);
    return new Status(0, 0, reached, ended ? Double.POSITIVE_INFINITY : reached, 0, fault);
  }

  @Override
  public void addFired(BitSet fired) {
    if (trajectory != null) {
      setup.pointModel().addFired(trajectory.states(), fired);
    }
  }

  @Override
  public void measure(int index, double time, double[] out, int offset) {
    if (trajectory != null) {
      double[] states = trajectory.states();
      setup.measure(
          index, time, states, index * setup.pointModel().width() % states.length, out, offset);
    }
  }

  @Override
  public int outcome() {
    return trajectory == null ? -1 : trajectory.outcomeAt(reached);
  }

  /** Sentences that differ only in their numbers share a topic. */
  @Override
  public List<RunWarning> takeWarnings() {
    return trajectory == null || !trajectory.endsAt(reached) ? List.of() : trajectory.warnings();
  }

  @Override
  public EventRecords takeEvents() {
    return new EventRecords();
  }

  @Override
  public ReplacedStates replacedStates() {
    return none;
  }

  @Override
  public void save(int index, DataOutputStream out) {
    throw new IllegalStateException("ode saves no state");
  }

  @Override
  public void restore(int index, double time, DataInputStream in) {
    throw new IllegalStateException("ode saves no state");
  }
}
