package dev.patchwork.dynamics.exact;

import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.EventChannel;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.model.space.Space;
import dev.patchwork.random.BinomialSampler;
import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The next-subvolume method at its plainest: interpreted, on one thread, with a linear search. */
final class SerialOracle {
  private final TrialSetup setup;
  private final Space space;
  private final KernelModel model;
  private final Neighbourhood linked;
  private final PlainLinkSums sums;
  private final double[][] state;
  private final double[] next;
  private final double[] total;
  private final long[] random;

  /** Each patch's events, as "time kind name neighbour counts". */
  final List<List<String>> histories = new ArrayList<>();

  double time;
  long events;

  SerialOracle(Scenario scenario) {
    setup = new TrialSetup(scenario.at(0), Goal.of(scenario.outcomes()), Execution.PLAIN);
    space = scenario.space();
    model = new KernelModel(setup);
    state = new double[space.patches()][model.cacheSlot];
    next = new double[space.patches()];
    linked = scenario.model().neighbourhood().orElse(null);
    sums = linked == null ? null : new PlainLinkSums(setup.pointModel(), state);
    total = new double[space.patches()];
    random = new long[2 * space.patches()];
    long key =
        RandomStreams.derive(
            RandomStreams.derive(RandomStreams.derive(scenario.run().seed(), 0), 0), 0);
    for (int patch = 0; patch < next.length; patch++) {
      setup.initialise(patch, key, state[patch], 0);
      state[patch][model.outflowSlot] = space.outflow(patch);
      RandomStreams.seed(random, patch, key, patch);
      next[patch] = Double.POSITIVE_INFINITY;
      histories.add(new ArrayList<>());
    }
  }

  double count(int patch, int species) {
    return state[patch][species];
  }

  void run() {
    InterventionTimes timetable = new InterventionTimes(setup.model());
    double until = setup.model().until();
    double timed = 0;
    while (true) {
      int first = 0;
      for (int patch = 0; patch < next.length; patch++) {
        first = next[patch] < next[first] ? patch : first;
      }
      double coming = Math.min(next[first], timed);
      if (coming > time && setup.outcome(totals()) >= 0) {
        return;
      }
      time = Math.min(coming, until);
      if (coming > until) {
        return;
      }
      if (next[first] <= timed) {
        fire(first);
      } else {
        for (int patch = 0; patch < next.length; patch++) {
          intervene(patch, timetable.due(time));
        }
        rescaleAll();
        timed = timetable.after(time);
      }
    }
  }

  private void fire(int patch) {
    events++;
    long bits = RandomStreams.next(random, patch);
    double point = RandomStreams.uniform(bits) * total[patch];
    int channel = 0;
    for (double sum = rate(patch, 0); sum <= point; sum += rate(patch, channel)) {
      channel++;
    }
    if (linked != null) {
      fireLinked(patch, channel, bits);
      return;
    }
    model.channels.get(channel).changes().forEach(c -> state[patch][c.species()] += c.amount());
    if (channel < model.reactions) {
      note(patch, "reaction", model.network.reactions().get(channel).name(), -1);
    } else {
      int species = model.movers[channel - model.reactions];
      int target =
          space.neighbour(
              patch, space.pick(patch, RandomStreams.uniform(RandomStreams.reuse(bits))));
      state[target][species]++;
      note(patch, "departure", model.network.species().get(species), target);
      note(target, "arrival", model.network.species().get(species), patch);
      intervene(target, new int[0]);
      rescale(target);
    }
    intervene(patch, new int[0]);
    schedule(patch, ExponentialSampler.exponential(RandomStreams.next(random, patch)), sum(patch));
  }

  /**
   * The waiting time is drawn at the rates before the neighbours change, unless those need
   * attention.
   */
  private void fireLinked(int patch, int channel, long bits) {
    int mover = channel < model.reactions ? -1 : model.movers[channel - model.reactions];
    Integer sum = mover < 0 ? linked.byReaction().get(channel) : linked.byMover().get(mover);
    double uniform = RandomStreams.uniform(RandomStreams.reuse(bits));
    int target =
        sum != null
            ? sums.pick(sum, patch, uniform)
            : mover < 0 ? -1 : space.neighbour(patch, space.pick(patch, uniform));
    String name =
        mover < 0
            ? model.network.reactions().get(channel).name()
            : model.network.species().get(mover);
    model.channels.get(channel).changes().forEach(c -> state[patch][c.species()] += c.amount());
    note(patch, mover < 0 ? "reaction" : "departure", name, target);
    if (model.alarms.stream()
            .anyMatch(alarm -> alarm.evaluate(state[patch], 0, model.constants) != 0)
        || IntStream.range(0, model.channels.size()).anyMatch(k -> !(rate(patch, k) >= 0))) {
      schedule(patch, 0, 0);
    } else {
      schedule(
          patch, ExponentialSampler.exponential(RandomStreams.next(random, patch)), sum(patch));
    }
    intervene(patch, new int[0]);
    if (target >= 0) {
      (mover < 0
              ? model.network.reactions().get(channel).across().orElseThrow()
              : List.of(new Reaction.Change(mover, 1)))
          .forEach(c -> state[target][c.species()] += c.amount());
      note(target, mover < 0 ? "effect" : "arrival", name, patch);
      intervene(target, new int[0]);
    }
    rescaleAll();
  }

  private void rescaleAll() {
    if (linked != null) {
      sums.writeAll();
    }
    IntStream.range(0, next.length).forEach(this::rescale);
  }

  private void rescale(int patch) {
    double now = sum(patch);
    if (now != total[patch]) {
      boolean idle = Double.isInfinite(next[patch]);
      schedule(
          patch,
          idle
              ? ExponentialSampler.exponential(RandomStreams.next(random, patch))
              : (next[patch] - time) * total[patch],
          now);
    }
  }

  private void schedule(int patch, double hazard, double rate) {
    total[patch] = rate;
    next[patch] =
        rate > 0 ? Math.max(time + hazard / rate, Math.nextUp(time)) : Double.POSITIVE_INFINITY;
  }

  private void intervene(int patch, int[] due) {
    Interventions.Patch host =
        new Interventions.Patch() {
          @Override
          public long randomBits() {
            return RandomStreams.next(random, patch);
          }

          @Override
          public double thin(double count, double probability) {
            return BinomialSampler.draw(count, probability, random, patch);
          }

          @Override
          public void applied(int index) {
            note(patch, "intervention", setup.model().interventions().get(index).name(), -1);
          }
        };
    try {
      new Interventions(setup.pointModel())
          .apply(TimedChanges.of(due), patch, time, state[patch], 0, host);
    } catch (Interventions.Impossible e) {
      throw new AssertionError(e);
    }
  }

  private double rate(int patch, int channel) {
    EventChannel chosen = model.channels.get(channel);
    boolean possible =
        chosen.changes().stream().allMatch(c -> state[patch][c.species()] + c.amount() >= 0);
    return possible ? chosen.rate().evaluate(state[patch], 0, model.constants) : 0;
  }

  private double sum(int patch) {
    double sum = 0;
    for (int channel = 0; channel < model.channels.size(); channel++) {
      sum += rate(patch, channel);
    }
    return sum;
  }

  private double[] totals() {
    double[] totals = new double[model.species];
    Arrays.setAll(totals, s -> Stream.of(state).mapToDouble(patch -> patch[s]).sum());
    return totals;
  }

  private void note(int patch, String kind, String name, int neighbour) {
    histories
        .get(patch)
        .add(line(time, kind, name, neighbour, Arrays.copyOf(state[patch], model.species)));
  }

  static String line(double time, String kind, String name, int neighbour, double[] counts) {
    return time + " " + kind + " " + name + " " + neighbour + " " + Arrays.toString(counts);
  }
}
