package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Binomial;
import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.dynamics.Streams;
import dev.patchwork.dynamics.Ziggurat;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.Space;
import dev.patchwork.model.Timetable;
import dev.patchwork.model.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The next-subvolume method at its plainest: interpreted, on one thread, with a linear search. */
final class SerialOracle {
  private final Setup setup;
  private final Space space;
  private final Program program;
  private final double[][] state;
  private final double[] next;
  private final double[] total;
  private final long[] random;

  /** Each patch's events, as "time kind name neighbour counts". */
  final List<List<String>> histories = new ArrayList<>();

  double time;
  long events;

  SerialOracle(Scenario scenario) {
    setup = new Setup(World.at(scenario, 0), Optional.empty(), scenario.outcomes(), new int[0]);
    space = scenario.space();
    program = new Program(setup);
    state = new double[space.patches()][program.cacheSlot];
    next = new double[space.patches()];
    total = new double[space.patches()];
    random = new long[2 * space.patches()];
    long key = Streams.derive(Streams.derive(Streams.derive(scenario.run().seed(), 0), 0), 0);
    for (int patch = 0; patch < next.length; patch++) {
      setup.initialise(patch, 0, state[patch], 0);
      state[patch][program.outflowSlot] = space.outflow(patch);
      Streams.seed(random, patch, key, patch);
      next[patch] = Double.POSITIVE_INFINITY;
      histories.add(new ArrayList<>());
    }
  }

  double count(int patch, int species) {
    return state[patch][species];
  }

  void run() {
    Timetable timetable = new Timetable(setup.scenario().interventions());
    double until = setup.scenario().run().until();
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
          rescale(patch, timetable.due(time));
        }
        timed = timetable.after(time);
      }
    }
  }

  private void fire(int patch) {
    events++;
    long bits = Streams.next(random, patch);
    double point = Streams.uniform(bits) * total[patch];
    int channel = 0;
    for (double sum = rate(patch, 0); sum <= point; sum += rate(patch, channel)) {
      channel++;
    }
    program.channels.get(channel).changes().forEach(c -> state[patch][c.species()] += c.amount());
    if (channel < program.reactions) {
      note(patch, "reaction", program.network.reactions().get(channel).name(), -1);
    } else {
      int species = program.movers[channel - program.reactions];
      int target = space.neighbour(patch, space.pick(patch, Streams.uniform(Streams.reuse(bits))));
      state[target][species]++;
      note(patch, "departure", program.network.species().get(species), target);
      note(target, "arrival", program.network.species().get(species), patch);
      rescale(target, new int[0]);
    }
    intervene(patch, new int[0]);
    schedule(patch, Ziggurat.exponential(Streams.next(random, patch)), sum(patch));
  }

  private void rescale(int patch, int[] due) {
    intervene(patch, due);
    double now = sum(patch);
    if (now != total[patch]) {
      boolean idle = Double.isInfinite(next[patch]);
      schedule(
          patch,
          idle
              ? Ziggurat.exponential(Streams.next(random, patch))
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
          public double thin(double count, double probability) {
            return Binomial.draw(count, probability, random, patch);
          }

          @Override
          public void applied(int index) {
            note(patch, "intervention", setup.scenario().interventions().get(index).name(), -1);
          }
        };
    try {
      new Interventions(setup.world()).apply(due, patch, time, state[patch], 0, host);
    } catch (Interventions.Impossible e) {
      throw new AssertionError(e);
    }
  }

  private double rate(int patch, int channel) {
    Channel chosen = program.channels.get(channel);
    boolean possible =
        chosen.changes().stream().allMatch(c -> state[patch][c.species()] + c.amount() >= 0);
    return possible ? chosen.rate().evaluate(state[patch], 0, program.constants) : 0;
  }

  private double sum(int patch) {
    double sum = 0;
    for (int channel = 0; channel < program.channels.size(); channel++) {
      sum += rate(patch, channel);
    }
    return sum;
  }

  private double[] totals() {
    double[] totals = new double[program.species];
    Arrays.setAll(totals, s -> Stream.of(state).mapToDouble(patch -> patch[s]).sum());
    return totals;
  }

  private void note(int patch, String kind, String name, int neighbour) {
    histories
        .get(patch)
        .add(line(time, kind, name, neighbour, Arrays.copyOf(state[patch], program.species)));
  }

  static String line(double time, String kind, String name, int neighbour, double[] counts) {
    return time + " " + kind + " " + name + " " + neighbour + " " + Arrays.toString(counts);
  }
}
