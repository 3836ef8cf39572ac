package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.random.BinomialSampler;

/** Applies interventions to a block's patches, with their random numbers, logs and totals. */
final class PatchInterventions {
  private final PatchArrays patches;
  private final Interventions interventions;

  PatchInterventions(PatchArrays patches, KernelModel model) {
    this.patches = patches;
    interventions = new Interventions(model.setup.pointModel(), model.replacedStates);
  }

  ReplacedStates replacedStates() {
    return interventions.replacedStates();
  }

  /** Those that are due, and those whose conditions have turned true. False if the patch fails. */
  boolean apply(int index, double time, TimedChanges due) {
    int offset = index * patches.stride;
    patches.tally(offset, -1);
    try {
      interventions.apply(
          due,
          patches.ids[index],
          time,
          patches.state,
          offset,
          new Interventions.Patch() {
            @Override
            public long randomBits() {
              return patches.draw(index);
            }

            @Override
            public double thin(double count, double probability) {
              return BinomialSampler.draw(count, probability, patches.random, index);
            }

            @Override
            public void applied(int intervention) {
              if (patches.recording && patches.recorded.get(index)) {
                patches.log.addIntervention(
                    time,
                    patches.ids[index],
                    intervention,
                    patches.model.species,
                    patches.state,
                    offset);
                patches.traceTerms(index, time);
              }
            }
          });
      return true;
    } catch (Interventions.Impossible e) {
      patches.fail(index, time, e.reason());
      return false;
    } finally {
      patches.tally(offset, 1);
    }
  }
}
