package dev.patchwork.study;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Goal;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.RareEvent;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.simulation.Audience;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.simulation.SamplingTimes;
import dev.patchwork.simulation.State;
import dev.patchwork.simulation.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Multilevel splitting with fixed effort. A replicate is one repeat: in each round the same number
 * of trajectories start from the states in which the round before has reached its level. One that
 * meets an outcome counts with the product of the shares that have passed the levels so far, which
 * is unbiased for every outcome (Del Moral and Lezaud 2006).
 *
 * <p>With pruning, those that fall far back go on in a smaller round of their own, which shares out
 * their weight. That is unbiased too.
 *
 * <p>Each coordinator makes the same {@link LevelSearch pilot run} first, so none waits for
 * another.
 */
final class Splitting implements Study {
  private static final long PILOT = -1;
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final double SMALLEST = 1e-290;

  /** Pruning keeps one in this many, each time that they have fallen back by so many levels. */
  private static final int KEPT_ONE_IN = 3;

  private static final int LEVELS_BACK = 2;

  private final Trials trials;
  private final Replicate replicate;
  private final RareEvent rare;
  private final @Nullable BurnIn burnIn;

  /** The trial that the pilot has run for, its progress measure and its levels. */
  private int searched = -1;

  private Expression progress = Expression.Constant.ZERO;
  private LevelSearch search = new LevelSearch(false, 0);

  Splitting(Trials trials, Replicate replicate) {
    this.trials = trials;
    this.replicate = replicate;
    rare = trials.scenario().run().plan().rare().orElseThrow();
    burnIn =
        trials.scenario().run().plan().arrival().isPresent() ? new BurnIn(trials, replicate) : null;
  }

  @Override
  public void run(Trial trial, long number, int count, Optional<Snapshot> from, Audience out) {
    if (searched != trial.index()) {
      pilot(trials.trial(trial.index(), PILOT), out);
    }
    Repeat repeat = new Repeat(trials.trial(trial.index(), PILOT), number, out);
    int clones = rare.clones().orElse(search.clones());
    WeightedStates starts =
        burnIn == null
            ? repeat.level(new WeightedStates(), 0, clones)
            : repeat.burnIn(burnIn, clones);
    for (int passed = burnIn == null ? 1 : 0; !starts.isEmpty(); passed++) {
      starts = repeat.level(starts, passed, clones);
    }
    repeat
        .seldom
        .warning(repeat.sums[2 * rare.outcome()])
        .map(Observation.Warned::new)
        .ifPresent(repeat.heard);
    repeat.sums[repeat.sums.length - 1] = repeat.seldom.bound();
    repeat.heard.conclude(repeat.sums);
  }

  private void pilot(Trial trial, Audience out) {
    searched = -1;
    progress = trials.progress(trial.index(), rare);
    Repeat pilot = new Repeat(trial, PILOT, out);
    int clones = rare.clones().orElse(128);
    // Without a burn-in the first round ends at once, and shows the progress at the start.
    WeightedStates starts = new WeightedStates();
    if (burnIn == null) {
      pilot.round(new WeightedStates(), -NONE, -Double.MAX_VALUE, clones, starts);
    } else {
      starts = pilot.burnIn(burnIn, clones);
    }
    boolean whole =
        trials.scenario().method().wholeCounts()
            && RareEvent.isWhole(progress, trials.scenario().species().size());
    search = new LevelSearch(whole, DoubleStream.of(starts.progress()).min().orElse(0));
    while (!starts.isEmpty() && !search.isOver()) {
      Arrays.fill(pilot.sums, 0);
      WeightedStates passed = pilot.level(starts, search.levels().size(), search.trajectories());
      boolean onwards =
          search.take(
              passed.progress(),
              passed.weight() / starts.probability(),
              pilot.sums[2 * rare.outcome()] / starts.probability());
      starts = onwards ? passed : starts;
    }
    search.finish();
    searched = trial.index();
  }

  private interface Trajectory {
    /** From a state, or else from time 0. */
    Stop run(Trial drawn, Optional<State> start, long streams, double until);
  }

  /** One repeat, or the pilot. */
  private final class Repeat {
    private final Trial trial;
    private final long key;
    private final SamplingTimes sampling;
    private final double[] totals = new double[trials.scenario().model().measures()];
    private int rounds;
    final RepeatAudience heard;

    final SeldomJumps seldom = new SeldomJumps(trials.scenario());
    private final boolean probes;

    /** As in {@link Observation.Estimated}. */
    final double[] sums = new double[2 * (trials.scenario().outcomeNames().size() + 1) + 1];

    Repeat(Trial trial, long number, Audience out) {
      this.trial = trial;
      key = ReplicateDraws.clones(trial.key(number));
      sampling = trials.sampling(trial.index(), number);
      heard = new RepeatAudience(out, number != PILOT);
      probes = number != PILOT && seldom.any();
    }

    /** Returns the states in which the mutant has arrived. */
    WeightedStates burnIn(BurnIn resident, int clones) {
      WeightedStates arrived = new WeightedStates();
      clone(
          new WeightedStates(),
          clones,
          -NONE,
          arrived,
          false,
          (drawn, start, streams, until) ->
              resident.arrive(drawn, streams, Optional.empty(), sampling, heard));
      return arrived;
    }

    /**
     * Takes those that have passed so many levels to the next, and returns those that get there.
     */
    WeightedStates level(WeightedStates starts, int passed, int clones) {
      List<Double> levels = search.levels();
      double level =
          passed < levels.size() ? levels.get(passed) : search.isOver() ? NONE : search.level();
      WeightedStates survivors = new WeightedStates();
      WeightedStates from = starts;
      int count = clones;
      int floor = passed - 1;
      do {
        floor -= LEVELS_BACK;
        from =
            round(
                from,
                rare.prune() && floor >= 0 ? levels.get(floor) : -NONE,
                level,
                count,
                survivors);
        count = (from.size() - 1) / KEPT_ONE_IN + 1;
      } while (!from.isEmpty());
      seldom.endLevel();
      return survivors;
    }

    /**
     * Adds those that reach the level to the survivors, and returns those that fall below the
     * floor.
     */
    WeightedStates round(
        WeightedStates starts, double floor, double level, int clones, WeightedStates survivors) {
      Goal goal = trial.goal().pausingAt(leaving(floor, level));
      replicate.observe(sampling, heard);
      return clone(
          starts,
          clones,
          floor,
          survivors,
          probes,
          (drawn, start, streams, until) -> {
            drawn.prepare(
                replicate,
                start.isEmpty() && trials.isDrawn() ? goal.from(drawn.goal().start()) : goal);
            if (start.isPresent()) {
              replicate.load(start.get());
              replicate.reseed(streams);
            } else {
              replicate.start(streams);
            }
            return replicate.advance(until);
          });
    }

    /**
     * Systematic resampling: a start's expected number of clones goes by its weight, and it has
     * nearly that number.
     */
    private WeightedStates clone(
        WeightedStates starts,
        int clones,
        double floor,
        WeightedStates survivors,
        boolean probed,
        Trajectory trajectory) {
      if (starts.probability() < SMALLEST) {
        throw new RunFailure(
            "the rare outcome's probability is below 1e-290, which is too small to compute");
      }
      long roundKey = RandomStreams.derive(key, rounds++);
      double offset = RandomStreams.uniform(RandomStreams.derive(roundKey, -1));
      WeightedStates fallen = new WeightedStates();
      double[] ends = new double[sums.length];
      int step = Math.max(1, clones / SeldomJumps.PROBES);
      for (int i = 0; i < clones; i++) {
        long streams = RandomStreams.derive(roundKey, i) | 1;
        Optional<WeightedStates.Start> start = starts.at((i + offset) / clones);
        // A rare outcome may rest on a rare draw, so each trajectory that begins makes its own.
        Trial drawn =
            start.isPresent()
                ? start.get().trial()
                : trials.isDrawn() ? trials.drawnWith(trial.index(), streams) : trial;
        Optional<State> state = start.map(WeightedStates.Start::state);
        Stop stop = trajectory.run(drawn, state, streams, NONE);
        if (stop.over()) {
          int row = new Observation.Ended(stop.outcome(), stop.time(), 0).row(sums.length / 2 - 1);
          ends[2 * row]++;
          ends[2 * row + 1] += stop.time();
        } else {
          replicate.measure(totals);
          double reached = progress.evaluate(totals, 0, replicate.parameters());
          (reached < floor ? fallen : survivors)
              .add(
                  new WeightedStates.Start(replicate.save(null), drawn),
                  reached,
                  starts.probability() / clones);
        }
        if (probed) {
          double since = state.map(State::time).orElse(0.0);
          double duration = stop.time() - since;
          seldom.ran(duration);
          if (i % step == (int) (offset * step) && duration > 0) {
            // The same streams give the same trajectory.
            trajectory.run(
                drawn,
                state,
                streams,
                since + duration * RandomStreams.uniform(RandomStreams.derive(streams, -1)));
            replicate.measure(totals);
            seldom.probe(duration * step * starts.probability() / clones, totals);
          }
        }
      }
      Arrays.setAll(sums, i -> sums[i] + starts.probability() * ends[i] / clones);
      return fallen;
    }
  }

  /**
   * The condition that progress has reached the level or fallen below the floor, where there are
   * such.
   */
  private Optional<Expression> leaving(double floor, double level) {
    return Stream.of(
            Operator.AT_LEAST.of(progress, number(level)),
            Operator.LESS.of(progress, number(floor)))
        .limit(floor == -NONE ? 1 : 2)
        .skip(level == NONE ? 1 : 0)
        .reduce(Operator.OR::of);
  }

  /**
   * Kernels keep arithmetic on numbers out of their code, so written as a sum, all levels share one
   * class.
   */
  private static Expression number(double value) {
    return Operator.ADD.of(new Expression.Constant(value), Expression.Constant.ZERO);
  }
}
