package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import java.util.List;

/** One kind of patch, followed twice: by the method's steps, and by accurate ones. */
final class PatchCourse {
  /** The covariance costs the cube of the number of species. */
  private static final int MOST_COVARYING = 12;

  /** Errors in counts below this drown in their noise. */
  private static final double FEW = 20;

  /** What the accurate steps can follow: Euler's relative error, and the step times the pace. */
  private static final double EULER_ERROR = 0.005;

  private static final double RADIUS = 0.5;

  final PatchKind kind;
  double[] rough;
  double[] accurate;

  /** Each species' movement rate times the length of the last step. */
  final double[] hops;

  private final NoiselessSteps steps;
  private final MethodSteps method;
  private final int species;
  private double[][] roughCovariance;
  private double[][] accurateCovariance;

  /** False once noise is too large for a linear approximation. */
  private boolean linear;

  /**
   * A step that is yet to be taken.
   *
   * @param excess by what factor it is too long to be accurate
   */
  record Attempt(
      NoiselessSteps.Changes rough,
      NoiselessSteps.Changes accurate,
      LinearStep linear,
      double excess) {}

  PatchCourse(PatchKind kind, int species, NoiselessSteps steps, MethodSteps method) {
    this.kind = kind;
    this.species = species;
    this.steps = steps;
    this.method = method;
    rough = kind.start().clone();
    accurate = kind.start().clone();
    hops = new double[species];
    linear = species <= MOST_COVARYING;
    roughCovariance = new double[linear ? species : 0][species];
    accurateCovariance = new double[linear ? species : 0][species];
  }

  /** A step's work beside its rates, in units of one rate's evaluation. */
  int overhead() {
    return 1000 + (linear ? 4 * species * species * species : 0);
  }

  Attempt attempt() {
    NoiselessSteps.Changes own = steps.changes(rough);
    NoiselessSteps.Changes changes = steps.changes(accurate);
    LinearStep step = linear ? LinearStep.at(accurate, steps) : LinearStep.NONE;
    double excess = step.radius() / RADIUS;
    for (int s = 0; s < species; s++) {
      hops[s] = steps.movement(s);
      double error =
          Math.max(
              changes.eulerError(s) / (accurate[s] + FEW), own.eulerError(s) / (rough[s] + FEW));
      excess = Math.max(excess, Math.sqrt(error / EULER_ERROR));
    }
    return new Attempt(own, changes, step, excess);
  }

  /**
   * A step of length H errs as H to the order + 1. It stands for H / h of the method's own, which
   * together have a share (h / H) to the order of its error.
   *
   * @param room the time between the two timed changes around the step, which cut the method's
   */
  void take(Attempt attempt, double time, double length, double room) {
    double ratio = Math.min(room, method.length(accurate, time)) / length;
    double share = method.order() == 1 ? Math.min(1, ratio) : ratio * ratio;
    NoiselessSteps.Changes own = attempt.rough;
    double[] change = own.accurate().clone();
    for (int s = 0; s < species; s++) {
      if (accurate[s] >= method.exactBelow()) {
        change[s] += share * (own.ofOrder(method.order())[s] - change[s]);
      }
    }
    rough = steps.plus(rough, 1, change);
    accurate = steps.plus(accurate, 1, attempt.accurate.accurate());
    if (linear) {
      roughCovariance = attempt.linear.rough(roughCovariance, method.order(), share);
      accurateCovariance = attempt.linear.accurate(accurateCovariance);
      for (int s = 0; s < species; s++) {
        linear &= accurate[s] < FEW || 4 * accurateCovariance[s][s] < accurate[s] * accurate[s];
      }
    }
  }

  /** Returns false if a {@code when} fired, whose timing would part the two courses. */
  boolean intervene(
      Interventions interventions, TimedChanges due, double time, RepeatableEffects effects)
      throws Interventions.Impossible {
    double[] before = accurate.clone();
    for (double[] state : List.of(rough, accurate)) {
      effects.prepare(kind.patch(), time);
      interventions.apply(due, kind.patch(), time, state, 0, effects);
    }
    for (int s = 0; s < species; s++) {
      if (accurate[s] != before[s]) {
        scaleDeviation(s, 0);
      }
    }
    return !effects.whenFired();
  }

  /** Keeps a share of a species' departure from its mean. */
  void scaleDeviation(int scaled, double share) {
    for (double[][] covariance : List.of(roughCovariance, accurateCovariance)) {
      for (int s = 0; s < covariance.length; s++) {
        covariance[s][scaled] *= share;
        covariance[scaled][s] *= share;
      }
    }
  }

  /** A difference within a count's own noise, about its root, does not count. */
  StepMiss missedCount(List<String> names, String patch, double time) {
    StepMiss largest = StepMiss.NONE;
    for (int s = 0; s < species; s++) {
      if (accurate[s] >= FEW && Math.abs(rough[s] - accurate[s]) > Math.sqrt(accurate[s])) {
        double error = StrictMath.log(Math.max(1, rough[s]) / accurate[s]);
        largest = largest.orLarger(new StepMiss(error, names.get(s), false, patch, time, false));
      }
    }
    return largest;
  }

  StepMiss missedSpread(List<String> names, String patch, double time) {
    StepMiss largest = StepMiss.NONE;
    for (int s = 0; linear && s < species; s++) {
      double variance = accurateCovariance[s][s];
      if (accurate[s] >= Math.max(FEW, method.exactBelow()) && variance >= FEW) {
        // Noise that the steps have inflated to the size of the count grows no further.
        double found = Math.max(1, Math.min(roughCovariance[s][s], accurate[s] * accurate[s]));
        double error = StrictMath.log(found / variance) / 2;
        largest = largest.orLarger(new StepMiss(error, names.get(s), true, patch, time, false));
      }
    }
    return largest;
  }
}
