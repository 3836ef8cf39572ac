package dev.patchwork.engine;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.InvasionOutcome;
import dev.patchwork.model.MutantArrival;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.Scenario;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.random.RandomStreams;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses where a mutant arrives: with equal probability among the patches that can take it. */
record LandingPatch(MutantArrival arrival) implements LegEnd {
  @Override
  public double time() {
    return arrival.time();
  }

  @Override
  public int failure() {
    return InvasionOutcome.NO_PATCH.ordinal();
  }

  /** What adds the mutant, given each patch's measures in turn; empty if no patch can take it. */
  @Override
  public Optional<TimedChanges> change(TrialSetup setup, double[] rows, long replicateKey) {
    Scenario scenario = setup.scenario();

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

  /** Says so if a burn-in's totals hold another of the invasion's types than the resident. */
  @Override
  public Optional<RunWarning> review(TrialSetup setup, double[] totals) {
    int resident = setup.start().orElseThrow().resident();
    return setup.scenario().invasion().stream()
        .filter(type -> type != resident && totals[type] > 0)
        .findFirst()
        .map(
            type ->
                new RunWarning(
                    "not alone",
                    totals[type],
                    "the resident was not alone in its burn-in: a reaction or an intervention made "
                        + setup.scenario().species().get(type)
                        + ", so the probability is not that of one mutant; an invasion treats all its types alike, so for this use initial and outcomes"));
  }

  /** The end of a leg: the mutant's arrival after a burn-in, and otherwise none. */
  static LegEnd of(Leg leg, TrialSetup setup) {
    return leg.residentAlone()
        ? new LandingPatch(setup.scenario().run().plan().arrival().orElseThrow())
        : LegEnd.NONE;
  }
}
