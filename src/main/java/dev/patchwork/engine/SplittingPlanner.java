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
 * <p>Each coordinator makes the same {@link LevelSearch pilot run} first, so none waits for
 * another.
 */
final class SplittingPlanner implements ReplicatePlanner {
  private static final long PILOT = -1;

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
  private SplittingRound round = SplittingRound.NONE;
  private @Nullable WindowPlanner current;
  private long eventsAtStart;
  private long events;
  private long pilotEvents;
  private double weight;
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
    weight = 1;
    sums = new double[2 * (setup.scenario().outcomeNames().size() + 1)];
    readings = ValidityReadings.NONE;
    warnings.clear();
    sampled = false;
    if (setup.scenario().run().plan().arrival().isPresent()) {
      return beginRound(Leg.BURN_IN, List.of());
    }
    // The pilot's first round ends at once, and shows the progress at the start.
    return beginRound(number == PILOT ? Leg.upTo(-Double.MAX_VALUE) : nextLevel(), List.of());
  }

  private Leg nextLevel() {
    List<Double> levels = Objects.requireNonNull(search).levels();
    return levelsPassed < levels.size() ? Leg.upTo(levels.get(levelsPassed++)) : Leg.WHOLE;
  }

  private List<BlockCommand> beginRound(Leg leg, List<Handover> starts) {
    int clones =
        search == null
            ? rare.clones().orElse(128)
            : replicate == PILOT ? search.trajectories() : rare.clones().orElse(search.clones());
    long key =
        RandomStreams.derive(
            ReplicateDraws.clones(workload.trial(trial, PILOT, Leg.WHOLE).key(replicate)),
            roundNumber++);
    round = new SplittingRound(starts, clones, key, sums.length / 2);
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
    planner.handover().ifPresent(round::survived);
    if (!round.isOver()) {
      return beginTrajectory(planner);
    }
    return replicate == PILOT ? afterPilotRound() : afterRound();
  }

  private List<BlockCommand> afterPilotRound() {
    double[] reached =
        round.survivors().stream()
            .mapToDouble(
                state -> progress.evaluate(state.totals(), 0, setup.pointModel().parameters()))
            .toArray();
    List<Handover> starts = round.survivors();
    if (search == null) {
      search =
          new LevelSearch(
              setup.scenario().run().method().wholeCounts()
                  && RareEvent.isWhole(progress, setup.scenario().species().size()),
              DoubleStream.of(reached).min().orElse(0));
    } else if (!search.take(reached, round.count(rare.outcome()))) {
      starts = round.starts();
    }
    if (starts.isEmpty()) {
      search.giveUp();
    }
    if (!search.isOver()) {
      return beginRound(Leg.upTo(search.level()), starts);
    }
    pilotEvents = events;
    return beginRepeat(wanted);
  }

  private List<BlockCommand> afterRound() {
    weight = round.addTo(sums, weight);
    if (!round.survivors().isEmpty()) {
      return beginRound(nextLevel(), round.survivors());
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
