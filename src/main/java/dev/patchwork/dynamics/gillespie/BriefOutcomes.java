package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.kernel.KernelModel;
import java.util.Arrays;

/** Finds outcomes in the states that an event's interventions have replaced. */
public record BriefOutcomes(PatchArrays patches) {
  /** Whether the totals met an outcome before the interventions that a patch's event set off. */
  public boolean wasDecided(int index, double time, double[] sums, int offset) {
    ReplacedStates brief = patches.brief;
    int[] ids = patches.ids;
    int[] watchedTerms = patches.watchedTerms;
    KernelModel model = patches.model;
    if (brief.active()) {
      for (ReplacedState then : brief.of(ids[index], time)) {
        double[] before = new double[then.difference().length];
        if (watchedTerms.length > 0) {
          // Only a lone patch asks then, whose sums are its own terms.
          model.setup.measure(0, time, sums, offset, before, 0);
        } else {
          System.arraycopy(sums, offset, before, 0, before.length);
        }
        Arrays.setAll(before, s -> before[s] + then.difference()[s]);
        if (then.judged()
            && (watchedTerms.length > 0
                ? model.setup.outcome(before) >= 0
                : patches.kernel.decided(before, 0))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether a hop set off interventions at both its ends, which only the coordinator can judge. */
  public boolean bothIntervened(int index, double time) {
    return !patches.brief.of(patches.ids[index], time).isEmpty()
        && !patches.brief.of(patches.ids[patches.target], time).isEmpty();
  }
}
