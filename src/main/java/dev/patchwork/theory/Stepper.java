package dev.patchwork.theory;

import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;

/** Adaptive Dormand–Prince 5(4) steps with dense output. Time counts from the start of a span. */
final class Stepper extends DormandPrince54Integrator {
  private static final double RELATIVE_ERROR = 1e-10;
  private static final double ABSOLUTE_ERROR = 1e-12;
  private static final double FOREVER = 1e300;

  /** Sees each accepted step, and returns false to stop. */
  interface Listener {
    boolean step(StepInterpolator step, boolean last);
  }

  /** Commons Math can otherwise be stopped only at the root of a continuous function. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop() {
      super(null, null, false, false);
    }
  }

  private Stepper() {
    super(0, FOREVER, ABSOLUTE_ERROR, RELATIVE_ERROR);
  }

  /** Integrates from the equations' counts; true if it reached the span's end unstopped. */
  static boolean integrate(RateEquations equations, double span, Listener listener) {
    Stepper stepper = new Stepper();
    stepper.addStepHandler(
        new StepHandler() {
          @Override
          public void init(double start, double[] counts, double end) {}

          @Override
          public void handleStep(StepInterpolator step, boolean last) {
            if (!listener.step(step, last)) {
              throw new Stop();
            }
          }
        });
    double[] counts = equations.counts();
    try {
      stepper.integrate(equations, 0, counts, Math.min(span, FOREVER), counts);
      return true;
    } catch (Stop stop) {
      return false;
    }
  }

  /** The counts at a time within a step. The array is reused by the next call. */
  static double[] counts(StepInterpolator step, double time) {
    step.setInterpolatedTime(time);
    return step.getInterpolatedState();
  }

  /** A step that overflowed is tried again shorter; the library would accept its NaN. */
  @Override
  protected double estimateError(double[][] slopes, double[] from, double[] to, double step) {
    double error = super.estimateError(slopes, from, to, step);
    return Double.isNaN(error) ? Double.MAX_VALUE : error;
  }
}
