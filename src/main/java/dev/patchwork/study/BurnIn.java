package dev.patchwork.study;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.model.Goal;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.MutantArrival;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.simulation.Audience;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.simulation.SamplingTimes;
import dev.patchwork.simulation.State;
import dev.patchwork.simulation.Stop;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An invasion's resident runs alone until the mutant arrives, and then both run to an outcome. */
final class BurnIn implements Study {
  private final Trials trials;
  private final Replicate replicate;
  private final MutantArrival arrival;
  private @Nullable Trial latest;
  private Goal alone = Goal.NONE;
  private @Nullable State arrived;

  BurnIn(Trials trials, Replicate replicate) {
    this.trials = trials;
    this.replicate = replicate;
    arrival = trials.scenario().run().plan().arrival().orElseThrow();
  }

  @Override
  public void run(Trial trial, long number, int count, Optional<Snapshot> from, Audience out) {
    SamplingTimes sampling = trials.sampling(trial.index(), number);
    if (from.isPresent() && from.get().time() >= arrival.time()) {
      new PlainRun(trials, replicate).run(trial, number, count, from, out);
    } else if (!arrive(trial, trial.key(number), from, sampling, out).over()) {
      arrived = replicate.save(arrived);
      replicate.aim(trial.goal());
      replicate.observe(sampling, out);
      replicate.load(arrived);
      replicate.advance(Double.POSITIVE_INFINITY);
    }
  }

  /** Runs the resident alone and adds the mutant, unless the replicate is over by then. */
  @SuppressWarnings("ReferenceEquality")
  Stop arrive(
      Trial trial, long key, Optional<Snapshot> from, SamplingTimes sampling, Audience out) {
    alone = trial == latest ? alone : InvasionGoals.alone(trial.goal());
    latest = trial;
    int resident = alone.start().orElseThrow().resident();
    trial.prepare(replicate, alone);
    replicate.observe(
        sampling,
        out.through(
            observation -> {
              if (observation instanceof Observation.Sample sample) {
                warnIfNotAlone(resident, sample.totals(), out);
              }
              out.accept(observation);
            }));
    from.ifPresentOrElse(snapshot -> replicate.resume(key, snapshot), () -> replicate.start(key));
    Stop stop = replicate.advance(arrival.time());
    if (stop.over()) {
      return stop;
    }
    double[] totals = new double[trials.scenario().species().size()];
    replicate.measure(totals);
    warnIfNotAlone(resident, totals, out);
    int[] open = openPatches(resident, replicate.measurePatches());
    if (open.length == 0) {
      return replicate.end(InvasionOutcome.NO_PATCH.ordinal());
    }
    int patch = open[(int) (RandomStreams.uniform(ReplicateDraws.mutant(key)) * open.length)];
    replicate.change(TimedChanges.in(patch, trials.scenario().model().interventions().size()));
    return stop;
  }

  /** Those that can take the mutant, given each patch's measures in turn. */
  private int[] openPatches(int resident, double[] rows) {
    int patches = trials.scenario().space().patches();
    int measures = rows.length / patches;
    return IntStream.range(0, patches)
        .filter(patch -> !arrival.replaces() || rows[patch * measures + resident] >= 1)
        .filter(
            patch ->
                arrival.where().isEmpty()
                    || Math.abs(rows[patch * measures + arrival.where().getAsInt()]) > 0)
        .toArray();
  }

  private void warnIfNotAlone(int resident, double[] totals, Audience out) {
    for (int type : trials.scenario().invasion()) {
      if (type != resident && totals[type] > 0) {
        out.accept(
            new Observation.Warned(
                new RunWarning(
                    "not alone",
                    totals[type],
                    "the resident was not alone in its burn-in: a reaction or an intervention made "
                        + trials.scenario().species().get(type)
                        + ", so the probability is not that of one mutant; an invasion treats all its types alike, so for this use initial and outcomes")));
        return;
      }
    }
  }
}
