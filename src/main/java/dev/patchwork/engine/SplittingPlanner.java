package dev.patchwork.engine;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.RareEvent;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.observation.Observation;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.observation.ValidityReadings;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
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
final class SplittingPlanner implements ReplicatePlanner {
  private static final long PILOT = -1;

  /** Pruning keeps one in this many, each time that they have fallen back by so many levels. */
  private static final int KEPT_ONE_IN = 3;

  private static final int LEVELS_BACK = 2;

  private final Workload workload;
  private final int trial;
  private final Consumer<Observation> out;
  private final TrialSetup setup;
  private final RareEvent rare;
  private final Expression progress;
  private final Map<Leg, WindowPlanner> planners = new HashMap<>();
  private final Map<String, RunWarning> warnings = new LinkedHashMap<>();

  /** Null until the pilot has shown where progress starts. */
  private @Nullable LevelSearch search;

  /** The replicate that is asked for, and the one in hand, which may be the pilot. */
  private long wanted;

  private long replicate;
  private int roundNumber;
  private int levelsPassed;
  private int falls;
  private Leg leg = Leg.WHOLE;
  private WeightedStates starts = new WeightedStates();
  private WeightedStates survivors = new WeightedStates();
  private WeightedStates fallen = new WeightedStates();
  private SplittingRound round = SplittingRound.NONE;
  private @Nullable WindowPlanner current;
  private long eventsAtStart;
  private long events;
  private long pilotEvents;

  private double[] sums = new double[0];
  private ValidityReadings readings = ValidityReadings.NONE;
  private boolean sampled;

  SplittingPlanner(Workload workload, int trial, Consumer<Observation> out) {
    this.workload = workload;
    this.trial = trial;
    this.out = out;
    setup = workload.trial(trial, PILOT, Leg.WHOLE).setup();
    rare = setup.scenario().run().plan().rare().orElseThrow();
    progress = rare.progress(setup.start());
  }

  @Override
  public boolean serves(int otherTrial, long other) {
    return otherTrial == trial;
  }

  @Override
  public List<BlockCommand> begin(long first, int count, Optional<Snapshot> from) {
    wanted = first;
    pilotEvents = 0;
    return beginRepeat(search != null && search.isOver() ? first : PILOT);
  }

  private List<BlockCommand> beginRepeat(long number) {
    replicate = number;
    roundNumber = 0;
    levelsPassed = 0;
    events = 0;

    sums = new double[2 * (setup.scenario().outcomeNames().size() + 1)];
    readings = ValidityReadings.NONE;
    warnings.clear();
    sampled = false;
    if (setup.scenario().run().plan().arrival().isPresent()) {
      levelsPassed = -1;
      return beginLevel(Leg.BURN_IN, new WeightedStates());
    }
    // The pilot's first round ends at once, and shows the progress at the start.
    return beginLevel(
        number == PILOT ? Leg.between(Leg.WHOLE.floor(), -Double.MAX_VALUE) : towardsLevel(0),
        new WeightedStates());
  }

  /** The leg of those that have passed the levels so far, and been pruned so many times since. */
  private Leg towardsLevel(int prunings) {
    LevelSearch found = Objects.requireNonNull(search);
    List<Double> levels = found.levels();
    int floor = levelsPassed - 1 - LEVELS_BACK * (prunings + 1);
    return Leg.between(
        rare.prune() && floor >= 0 ? levels.get(floor) : Leg.WHOLE.floor(),
        levelsPassed < levels.size()
            ? levels.get(levelsPassed)
            : found.isOver() ? Leg.WHOLE.level() : found.level());
  }

  private List<BlockCommand> beginLevel(Leg next, WeightedStates from) {
    starts = from;
    if (replicate == PILOT) {
      Arrays.fill(sums, 0);
    }
    survivors = new WeightedStates();
    falls = 0;
    return beginRound(
        next,
        starts,
        search == null
            ? rare.clones().orElse(128)
            : replicate == PILOT ? search.trajectories() : rare.clones().orElse(search.clones()));
  }

  private List<BlockCommand> beginRound(Leg next, WeightedStates from, int clones) {
    leg = next;
    fallen = new WeightedStates();
    long key =
        RandomStreams.derive(
            ReplicateDraws.clones(workload.trial(trial, PILOT, Leg.WHOLE).key(replicate)),
            roundNumber++);
    round = new SplittingRound(from, clones, key, sums.length / 2);
    WindowPlanner known = planners.get(leg);
    current =
        known != null && known.serves(trial, replicate)
            ? known
            : new WindowPlanner(workload, trial, replicate, leg, this::hear);
    if (replicate != PILOT) {
      planners.put(leg, current);
    }
    return beginTrajectory(current);
  }

  private List<BlockCommand> beginTrajectory(WindowPlanner planner) {
    List<BlockCommand> commands = planner.beginLeg(replicate, round.nextKey(), round.nextStart());
    eventsAtStart = planner.events();
    return commands;
  }

  private void hear(Observation observation) {
    if (observation instanceof Observation.Ended ended) {
      round.ended(ended);
    } else if (observation instanceof Observation.Measured measured) {
      readings = readings.merge(measured.readings());
    } else if (observation instanceof Observation.Warned warned) {
      warnings.merge(
          warned.warning().topic(),
          warned.warning(),
          (a, b) -> b.severity() > a.severity() ? b : a);
    } else if (observation instanceof Observation.Failed) {
      out.accept(observation);
    } else if (observation instanceof Observation.Sample sample
        && sample.time() == 0
        && replicate != PILOT
        && !sampled) {
      sampled = true;
      out.accept(observation);
    }
  }

  @Override
  public List<BlockCommand> next(BlockReport[] reports) {
    WindowPlanner planner = Objects.requireNonNull(current);
    List<BlockCommand> commands = planner.next(reports);
    events += planner.events() - eventsAtStart;
    eventsAtStart = planner.events();
    if (!commands.isEmpty() || planner.failed()) {
      return commands;
    }
    planner
        .handover()
        .ifPresent(
            state -> round.handOver(state, progress(state) < leg.floor() ? fallen : survivors));
    if (!round.isOver()) {
      return beginTrajectory(planner);
    }
    round.addTo(sums);
    if (!fallen.isEmpty()) {
      return beginRound(
          towardsLevel(++falls), fallen, (fallen.states().size() - 1) / KEPT_ONE_IN + 1);
    }
    return replicate == PILOT ? afterPilotLevel() : afterLevel();
  }

  private double progress(Handover state) {
    return progress.evaluate(state.totals(), 0, setup.pointModel().parameters());
  }

  private List<BlockCommand> afterPilotLevel() {
    double[] reached = survivors.states().stream().mapToDouble(this::progress).toArray();
    WeightedStates from = survivors;
    if (search == null) {
      search =
          new LevelSearch(
              setup.scenario().run().method().wholeCounts()
                  && RareEvent.isWhole(progress, setup.scenario().species().size()),
              DoubleStream.of(reached).min().orElse(0));
    } else if (!search.take(
        reached,
        survivors.weight() / starts.probability(),
        sums[2 * rare.outcome()] / starts.probability())) {
      from = starts;
    }
    if (from.isEmpty()) {
      search.giveUp();
    }
    if (!search.isOver()) {
      levelsPassed = search.levels().size();
      return beginLevel(towardsLevel(0), from);
    }
    pilotEvents = events;
    return beginRepeat(wanted);
  }

  private List<BlockCommand> afterLevel() {
    if (!survivors.isEmpty()) {
      levelsPassed++;
      return beginLevel(towardsLevel(0), survivors);
    }
    round = SplittingRound.NONE;
    Objects.requireNonNull(search)
        .warning()
        .ifPresent(warning -> warnings.put(warning.topic(), warning));
    warnings.values().forEach(warning -> out.accept(new Observation.Warned(warning)));
    out.accept(new Observation.Measured(readings));
    out.accept(new Observation.Estimated(sums));
    out.accept(new Observation.Ended(-1, 0, events));
    return List.of();
  }

  @Override
  public double time() {
    return 0;
  }

  @Override
  public long events() {
    return pilotEvents + events;
  }

  @Override
  public boolean failed() {
    return current != null && current.failed();
  }
}
