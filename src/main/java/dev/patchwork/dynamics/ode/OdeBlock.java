package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Findings;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.ContinuousRates;
import dev.patchwork.model.RunFailure;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All patches under ode. The integrator steps past the end of a window and interpolates back, so it
 * applies the interventions itself, and settling has nothing left to do.
 */
final class OdeBlock implements Block, Block.SelfDriven, Block.Saving {
  /** After this long a window ends early, so that the actor stays responsive. */
  private static final long WINDOW_NANOS = 50_000_000;

  private final TrialSetup setup;
  private final ContinuousRates rates;
  private @Nullable OdeTrajectory trajectory;
  private @Nullable PatchFault fault;
  private double reached;
  private long key;

  /** The patches that have been restored so far. */
  private double[] restored = new double[0];

  OdeBlock(TrialSetup setup, ContinuousRates rates) {
    this.setup = setup;
    this.rates = rates;
  }

  @Override
  public void bind() {
    // Each start reads the values afresh.
  }

  @Override
  public void start(long replicateKey) {
    key = replicateKey;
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

  @Override
  public void impose(TimedChanges change) {
    double[] states = Objects.requireNonNull(trajectory).states();
    goOn(
        OdeSolver.repeat(
            states, new double[setup.model().space().patches() * setup.pointModel().width()]),
        change);
  }

  private void goOn(double[] states, TimedChanges change) {
    trajectory = null;
    fault = null;
    attempt(
        () ->
            trajectory =
                new OdeTrajectory(
                    setup, rates, key, setup.model().space(), states, reached, change));
    advance(reached, false);
  }

  @Override
  public void save(int index, ByteBuffer out) {
    double[] states = Objects.requireNonNull(trajectory).states();
    int width = setup.pointModel().width();
    out.putLong(key);
    for (int slot = 0; slot < width; slot++) {
      out.putDouble(states[index * width % states.length + slot]);
    }
  }

  /** The only block's patches come in their order. */
  @Override
  public void restore(int index, double time, ByteBuffer in) {
    int width = setup.pointModel().width();
    restored = index == 0 ? new double[setup.model().space().patches() * width] : restored;
    key = in.getLong();
    reached = time;
    for (int slot = 0; slot < width; slot++) {
      restored[index * width + slot] = in.getDouble();
    }
    if ((index + 1) * width == restored.length) {
      goOn(restored, TimedChanges.NONE);
    }
  }

  @Override
  public void reseed(long other, double time) {
    if (setup.model().hasOutsideChance()) {
      throw new IllegalStateException("ode cannot give its environment or its draws a new course");
    }
  }
}
