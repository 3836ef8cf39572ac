package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.RunFailure;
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
  private final ContinuousRates rates;
  private @Nullable OdeTrajectory trajectory;
  private @Nullable PatchFault fault;
  private double reached;

  OdeBlock(TrialSetup setup, ContinuousRates rates) {
    this.setup = setup;
    this.rates = rates;
  }

  @Override
  public void bind() {
    // Each start reads the values afresh.
  }

  @Override
  public void start(long key) {
    trajectory = null;
    fault = null;
    reached = 0;
    attempt(() -> trajectory = OdeSolver.start(setup, rates, key));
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
  public Status status() {
    boolean ended = trajectory != null && trajectory.endsAt(reached);
    return new Status(0, 0, reached, ended ? Double.POSITIVE_INFINITY : reached, 0, fault);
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
  public void report(Findings into) {
    if (trajectory != null) {
      setup.pointModel().addFired(trajectory.states(), into.fired);
      // X == 10 holds only between two states that can be computed, so the totals would not tell.
      into.outcome = trajectory.outcomeAt(reached);
      into.warnings = trajectory.endsAt(reached) ? trajectory.warnings() : List.of();
    }
  }

  @Override
  public void verify() {
    Block.require(
        fault != null || (trajectory != null && reached <= setup.model().until()),
        0,
        "the trajectory is past its end");
  }
}
