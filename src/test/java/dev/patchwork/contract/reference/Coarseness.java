package dev.patchwork.contract.reference;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/**
 * How long a model's window is beside its rates, along the path without noise.
 *
 * @param hopProbability the largest chance that an individual leaves in a window
 * @param hopError the relative error of moving individuals once a window
 * @param stepError the same for reactions and movement together
 */
public record Coarseness(double hopProbability, double hopError, double stepError) {
  public static Coarseness of(BoundModel bound) {
    ModelSpec model = bound.model;
    MeanPath path = new MeanPath(bound, new Instants(bound, List.of(), 1, MeanPath::share));
    TreeSet<Double> changes = new TreeSet<>(List.of(0.0, model.timeScale.time(model.until)));
    bound.timetable().keySet().forEach(tick -> changes.add(model.timeScale.time(tick)));
    List<Coarseness> steps = new ArrayList<>();
    path.follow(
        MeanPath.COARSE,
        new MeanPath.PathWatcher() {
          @Override
          public void step(double[] state, double time, double length) {
            double lasts =
                requireNonNull(changes.higher(time)) - requireNonNull(changes.floor(time));
            double span = Math.min(lasts, model.window);
            double hop = leaving(bound, state, time + ForcingSpec.INSIDE) * span;
            // A step with a chance p errs by p², and about 1/p steps add up, unless the rate ends
            // first.
            double power = lasts < model.window ? 2 : 1;
            steps.add(
                new Coarseness(
                    hop,
                    Math.pow(hop, power),
                    Math.pow(path.pace(state, time + ForcingSpec.INSIDE) * span, power)));
          }
        });
    return steps.stream().reduce(Coarseness::max).orElseThrow();
  }

  public Coarseness max(Coarseness other) {
    return new Coarseness(
        Math.max(hopProbability, other.hopProbability),
        Math.max(hopError, other.hopError),
        Math.max(stepError, other.stepError));
  }

  private static double leaving(BoundModel bound, double[] state, double time) {
    double highest = 0;
    for (int patch = 0; patch < bound.patches; patch++) {
      int from = patch;
      for (Term rate : bound.model.movement.values()) {
        highest =
            Math.max(
                highest,
                bound.model.space.arcs().stream()
                    .filter(arc -> arc.from() == from)
                    .mapToDouble(arc -> arc.weight() * rate.of(bound.on(state, arc, time)))
                    .sum());
      }
    }
    return highest;
  }
}
