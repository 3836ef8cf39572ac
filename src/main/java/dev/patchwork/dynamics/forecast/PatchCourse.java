package dev.patchwork.dynamics.forecast;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /**
   * Likewise the growth that one more of a moving species adds to it, where the method's error
   * follows that.
   */
  final double[] growth;

  private final NoiselessSteps steps;
  private final MethodSteps method;
  private final int species;

  /** Null in a model with too many species. */
  private final @Nullable Covariances covariances;

  /** The species whose noise has outgrown the linear approximation, and so any small error. */
  private final BitSet scattered = new BitSet();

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
    growth = new double[species];
    covariances = species <= MOST_COVARYING ? new Covariances(species) : null;
  }

  /** A step's work beside its rates, in units of one rate's evaluation. */
  long overhead() {
    return 1000 + method.work() + (covariances == null ? 0 : 6L * species * species * species);
  }

  Attempt attempt() {
    NoiselessSteps.Changes own = steps.changes(rough);
    NoiselessSteps.Changes changes = steps.changes(accurate);
    LinearStep step = covariances == null ? LinearStep.NONE : LinearStep.at(accurate, steps);
    double excess = step.radius() / RADIUS;
    for (int s = 0; s < species; s++) {
      hops[s] = steps.movement(s);
      double error =
          Math.max(
              changes.eulerError(s) / (accurate[s] + FEW), own.eulerError(s) / (rough[s] + FEW));
      excess = Math.max(excess, Math.sqrt(error / EULER_ERROR));
    }
    for (int s = 0; s < species && method.splitWindow() > 0; s++) {
      if (hops[s] > 0) {
        double[] more = accurate.clone();
        more[s]++;
        growth[s] = steps.change(more)[s] - changes.euler()[s];
      }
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
    if (covariances != null) {
      covariances.step(attempt.linear, LinearStep.at(rough, steps), method.order(), share);
    }
    rough = steps.plus(rough, 1, change);
    accurate = steps.plus(accurate, 1, attempt.accurate.accurate());
    for (int s = 0; covariances != null && s < species; s++) {
      double deviation = covariances.deviation(s);
      if (accurate[s] >= FEW && 2 * deviation > accurate[s]) {
        scattered.set(s);
      }
      // Real noise levels off, and the numbers must not overflow.
      if (deviation > 2 * (accurate[s] + FEW)) {
        covariances.scale(s, 2 * (accurate[s] + FEW) / deviation);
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
    if (covariances != null) {
      covariances.scale(scaled, share);
    }
  }

  /**
   * The largest miss of a count. A difference within the count's own noise, about its root, is
   * none.
   *
   * @param means the counts of the average patch
   */
  StepMiss missedCount(List<String> names, double[] means, String patch, double time) {
    StepMiss largest = StepMiss.NONE;
    for (int s = 0; s < species; s++) {
      if (matters(s, means) && Math.abs(rough[s] - accurate[s]) > Math.sqrt(accurate[s])) {
        double error = StrictMath.log(Math.max(1, rough[s]) / accurate[s]);
        largest = largest.orLarger(new StepMiss(error, names.get(s), false, patch, time, false));
      }
    }
    return largest;
  }

  /** Likewise of a standard deviation. */
  StepMiss missedSpread(List<String> names, double[] means, String patch, double time) {
    StepMiss largest = StepMiss.NONE;
    for (int s = 0; covariances != null && s < species; s++) {
      if (matters(s, means)
          && accurate[s] >= method.exactBelow()
          && covariances.deviation(s) >= Math.sqrt(FEW)) {
        double error = covariances.error(s, accurate[s]);
        largest = largest.orLarger(new StepMiss(error, names.get(s), true, patch, time, false));
      }
    }
    return largest;
  }

  /** Far ahead of a front, the least delay is a large share of a count. */
  private boolean matters(int judged, double[] means) {
    return accurate[judged] >= Math.max(FEW, means[judged] / 2) && !scattered.get(judged);
  }
}
