package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.ExchangeTimes;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.forecast.MethodSteps;

/** Euler's steps, from the middle of one window to the next. */
public final class LangevinSteps implements MethodSteps {
  private final double window;
  private final ExchangeTimes exchanges;

  public LangevinSteps(TrialSetup setup) {
    window = setup.model().numerics().window().orElseThrow();
    exchanges = ExchangeTimes.of(setup.model());
  }

  @Override
  public int order() {
    return 1;
  }

  @Override
  public double length(double[] state, double time) {
    return window;
  }

  @Override
  public double exactBelow() {
    return 0;
  }

  /** Among very many windows it does not matter where they end. */
  @Override
  public double end(double time, double length) {
    return time + length > 1e12 * window
        ? time + Math.max(length, Math.ulp(time))
        : exchanges.after(length < 1.5 * window ? time : time + length - window / 2);
  }

  @Override
  public double hopWindow() {
    return window;
  }

  @Override
  public Setting setting() {
    return new Setting("window", "long", window);
  }
}
