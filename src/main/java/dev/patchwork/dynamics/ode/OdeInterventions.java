package dev.patchwork.dynamics.ode;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TransferRunner;
import dev.patchwork.dynamics.TransferredAmounts;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.RunFailure;
import dev.patchwork.random.RandomStreams;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Applies interventions and changes of the environment to all patches of the rate equations. */
final class OdeInterventions implements Interventions.Patch {
  private final PointModel pointModel;
  private final long key;
  private final double[] states;
  private final ConditionCrossings conditions;
  private final CountScales scales;
  private final Interventions interventions;

  /** How many numbers each patch has drawn. */
  private final long[] draws;

  /** The patch that is being intervened in. */
  private int patch;

  private boolean intervened;

  OdeInterventions(
      TrialSetup setup,
      long key,
      double[] states,
      ConditionCrossings conditions,
      CountScales scales) {
    this.key = key;
    this.states = states;
    this.conditions = conditions;
    this.scales = scales;
    pointModel = setup.pointModel();
    interventions = new Interventions(pointModel, ReplacedStates.Need.of(setup));
    draws = new long[states.length / pointModel.width()];
  }

  ReplacedStates replacedStates() {
    return interventions.replacedStates();
  }

  /**
   * Changes the states and the vector of counts, and returns whether any intervention was applied.
   *
   * @param earlier the states an instant before
   */
  boolean apply(TimedChanges due, double time, double[] earlier, double[] counts) {
    if (pointModel.model().interventions().isEmpty() && !due.any()) {
      return false;
    }
    boolean any = due.hasTransfers();
    interventions.replacedStates().clear();
    int species = scales.species();
    if (any) {
      transfer(due, time, counts);
    }
    for (patch = 0; patch < draws.length; patch++) {
      int offset = patch * pointModel.width();
      int[] fleeting = conditions.fleeting(patch, earlier, states);
      int[] all =
          IntStream.concat(IntStream.of(fleeting), IntStream.of(due.interventions())).toArray();
      intervened = false;
      try {
        interventions.apply(
            new TimedChanges(all, due.environment(), 0, 0, due.sentTo()),
            patch,
            time,
            states,
            offset,
            this);
      } catch (Interventions.Impossible e) {
        throw new RunFailure(
            PatchFault.of(pointModel, e.reason(), patch, time, states, offset).message(), e);
      }
      if (intervened) {
        System.arraycopy(states, offset, counts, patch * species, species);
        any = true;
      }
    }
    return any;
  }

  private void transfer(TimedChanges due, double time, double[] counts) {
    int width = pointModel.width();
    NavigableMap<Integer, Double> moved = new TreeMap<>();
    TransferRunner runner =
        new TransferRunner(
            pointModel.model(),
            new TransferredAmounts(
                states,
                width,
                own -> own,
                (own, count, probability) -> count * probability,
                (own, cause) -> {
                  throw new RunFailure(
                      PatchFault.of(pointModel, cause, own, time, states, own * width).message());
                }));
    runner.leave(due, time, own -> true, moved::put);
    runner.land(moved, time);
    moved.keySet().stream()
        .flatMapToInt(row -> IntStream.of(runner.source(row), runner.target(row)))
        .forEach(
            own ->
                System.arraycopy(
                    states, own * width, counts, own * scales.species(), scales.species()));
  }

  @Override
  public double thin(double count, double probability) {
    return count * probability;
  }

  @Override
  public long randomBits() {
    return RandomStreams.derive(RandomStreams.derive(key, patch), draws[patch]++);
  }

  @Override
  public void applied(int intervention) {
    intervened = true;
    for (Assignment set : pointModel.model().interventions().get(intervention).set()) {
      if (set.target() instanceof Expression.Slot slot
          && !set.value().anyLeaf(Expression.Slot.class::isInstance)) {
        scales.matters(slot.index(), states[patch * pointModel.width() + slot.index()]);
      }
    }
  }
}
