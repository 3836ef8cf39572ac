package dev.patchwork.engine;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.MutantArrival;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.Scenario;
import dev.patchwork.random.RandomStreams;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses where a mutant arrives: with equal probability among the patches that can take it. */
final class LandingPatch {
  private LandingPatch() {}

  /** What adds the mutant, given each patch's measures in turn; empty if no patch can take it. */
  static Optional<TimedChanges> choose(TrialSetup setup, double[] rows, long replicateKey) {
    Scenario scenario = setup.scenario();
    MutantArrival arrival = scenario.run().plan().arrival().orElseThrow();
    int resident = setup.start().orElseThrow().resident();
    int measures = rows.length / scenario.space().patches();
    int[] open =
        IntStream.range(0, scenario.space().patches())
            .filter(patch -> !arrival.replaces() || rows[patch * measures + resident] >= 1)
            .filter(
                patch ->
                    arrival.where().isEmpty()
                        || Math.abs(rows[patch * measures + arrival.where().getAsInt()]) > 0)
            .toArray();
    double chance = RandomStreams.uniform(ReplicateDraws.mutant(replicateKey));
    return open.length == 0
        ? Optional.empty()
        : Optional.of(
            TimedChanges.in(
                open[(int) (chance * open.length)], scenario.interventions().size() - 1));
  }
}
