package dev.patchwork.study;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Execution;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Goal;
import dev.patchwork.model.Model;
import dev.patchwork.model.ParameterValues;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.InvasionOutcome;
import dev.patchwork.model.plan.RareEvent;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.RegularTimes;
import dev.patchwork.model.time.SampleTimes;
import dev.patchwork.observation.EventType;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.results.outline.TrialGrid;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.simulation.CompiledModels;
import dev.patchwork.simulation.SamplingTimes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's trials: each sweep point in turn, and within it each ordered pair of an invasion.
 */
public final class Trials {

  private static final int CACHED = 64;
  private static final int MOST_FRAMES = 128;
  private static final int MOST_FRAME_ROWS = 1_300_000;

  private final Scenario scenario;
  private final Execution execution;
  private final boolean replay;
  private final TrialGrid grid;
  private final Map<Integer, Trial> cache = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * Whether each replicate has a trial of its own, for its parameters or its invasion's residents.
   */
  private final boolean drawn;

  private final SampleTimes samples;
  private final Goal plain;
  private final InvasionGoals invasions;

  /**
   * Those that are never bound to other values than the first trial's, and those that describe the
   * others.
   */
  private final CompiledModels first;

  private final CompiledModels described;
  private @Nullable PointModel observed;
  private final Optional<RegularTimes> frames;
  private @Nullable List<String> warnings;

  /** Species indices. */
  public record Pair(int mutant, int resident) {}

  public Trials(Scenario scenario) {
    this(scenario, scenario.output().events(), false);
  }

  /** With {@code replay}, one replicate runs alone and gives only its totals and events. */
  public Trials(Scenario scenario, int[] recorded, boolean replay) {
    this.replay = replay;
    this.scenario = scenario;
    execution =
        new Execution(
            recorded,
            scenario.engine(),
            scenario.run().plan().hasStages() ? 1 : scenario.run().replicates());
    first = new CompiledModels(scenario.model(), execution);
    described = new CompiledModels(scenario.model(), execution);
    plain = Goal.of(scenario.outcomes());
    invasions = new InvasionGoals(scenario);
    drawn =
        scenario.model().hasDraws()
            || (!scenario.invasion().isEmpty() && scenario.model().initial().draws());
    grid = TrialGrid.of(scenario);
    samples = SampleTimes.of(scenario);

    double interval = scenario.output().patchesEvery().orElseGet(this::reportInterval);
    frames =
        Double.isFinite(interval) ? Optional.of(new RegularTimes(0, interval)) : Optional.empty();
  }

  public Scenario scenario() {
    return scenario;
  }

  /** What is allowed but may not be intended, as far as it shows before the run. */
  public synchronized List<String> warnings() {
    if (warnings == null) {
      warnings =
          Stream.of(ScenarioLoader.warnings(scenario), sameReplicates(), summedRules())
              .flatMap(List::stream)
              .toList();
    }
    return warnings;
  }

  /** Whether vector lanes or the scalar path will run, and why. */
  public String path() {
    return generating()
        .flatMap(Dynamics.Generating::path)
        .orElse(
            "scalar, as vector lanes serve only two kinds of run: movement under split, and 64 or more replicates of one patch");
  }

  /** A setting under which the run would be much faster. */
  public Optional<String> advice() {
    return generating().flatMap(Dynamics.Generating::advice);
  }

  public TrialGrid grid() {
    return grid;
  }

  public int count() {
    return grid.count();
  }

  /** The most replicates that the run can have in all. */
  public double replicates() {
    return replay ? 1 : grid.allReplicates();
  }

  public int point(int trial) {
    return grid.point(trial);
  }

  public Optional<Pair> pair(int trial) {
    List<Integer> types = grid.pair(trial).stream().map(scenario.invasion()::get).toList();
    return types.isEmpty() ? Optional.empty() : Optional.of(new Pair(types.get(0), types.get(1)));
  }

  /** The place of a replicate among all of them, in the order of the tables. */
  public long place(int trial, long replicate) {
    return trial * scenario.run().replicates() + replicate;
  }

  /** The place of the first replicate that this run computes, which is not 0 in a later part. */
  public long firstPlace() {
    return scenario.run().plan().part().map(part -> part.first(place(count(), 0))).orElse(0L);
  }

  /** The place after its last. */
  public long endPlace() {
    return scenario
        .run()
        .plan()
        .part()
        .map(part -> part.end(place(count(), 0)))
        .orElse(place(count(), 0));
  }

  public boolean writesPatches() {
    return Double.isFinite(scenario.output().patchesEvery().orElse(0));
  }

  public SamplingTimes sampling(int trial, long replicate) {
    if (replay) {
      return new SamplingTimes(scenario.until(), samples, Optional.empty(), false, false);
    }
    boolean chosen = scenario.output().patchesEvery().isPresent();
    boolean framed = chosen || (trial == 0 && replicate == 0);

    return new SamplingTimes(
        scenario.until(),
        samples,
        framed ? frames : Optional.empty(),
        chosen ? writesPatches() : replicate == 0,
        replicates() == 1 && scenario.run().plan().part().isEmpty());
  }

  /** For one replicate at a time. Where all have the same values, they share what is compiled. */
  public CompiledModels models() {
    return drawn || scenario.sweep().points() > 1
        ? new CompiledModels(scenario.model(), execution)
        : first;
  }

  /** Those of the first trial, with typical values for whatever is drawn. */
  public Dynamics dynamics() {
    Trial trial = trial(0, -1);
    return first.compiled(trial.goal(), trial.values());
  }

  public Optional<Dynamics.Generating> generating() {
    return dynamics() instanceof Dynamics.Generating role ? Optional.of(role) : Optional.empty();
  }

  /** Whether each replicate has a {@link Trial} of its own. */
  public boolean isDrawn() {
    return drawn;
  }

  /** Replicate −1 has typical values for whatever is drawn. */
  public Trial trial(int index, long replicate) {
    if (drawn && replicate >= 0) {
      return drawnWith(index, key(index, replicate));
    }
    synchronized (cache) {
      if (cache.size() > CACHED) {
        cache.remove(cache.keySet().iterator().next());
      }
      return cache.computeIfAbsent(index, unused -> make(index, OptionalLong.empty()));
    }
  }

  /** With the draws of a key, or the trial itself if it has none. */
  Trial drawnWith(int index, long key) {
    return drawn ? make(index, OptionalLong.of(key)) : trial(index, -1);
  }

  private Trial make(int index, OptionalLong key) {
    double[] values = values(index, key);
    Goal goal =
        pair(index)
            .map(pair -> invasions.of(new PointModel(scenario.model(), values, key), pair))
            .orElse(plain);
    return new Trial(index, key(index), values, goal);
  }

  private double[] values(int trial, OptionalLong key) {
    double[] swept = scenario.given(point(trial));
    return drawn && key.isPresent()
        ? ParameterValues.drawn(scenario.parameters(), swept, key.getAsLong())
        : swept;
  }

  /**
   * What grows on the way to a trial's rare outcome. An invasion's default is the mutant in all its
   * stages.
   */
  Expression progress(int trial, RareEvent rare) {
    return rare.progress()
        .orElseGet(
            () -> {
              Expression mutants =
                  FormulaParser.sum(
                      IntStream.of(invasions.stages(pair(trial).orElseThrow().mutant()).stages())
                          .<Expression>mapToObj(Expression.Slot::new)
                          .toList());
              return rare.outcome() == InvasionOutcome.LOST.ordinal()
                  ? Operator.NEGATE.of(mutants)
                  : mutants;
            });
  }

  /** A new one, with the draws of one replicate. */
  public PointModel pointModel(int trial, long replicate) {
    OptionalLong key = OptionalLong.of(key(trial, replicate));
    return new PointModel(scenario.model(), values(trial, key), key);
  }

  /** Likewise for the thread that writes the tables. The next call binds it to other values. */
  public PointModel observed(int trial, long replicate) {
    if (observed == null
        || !observed.values().bind(values(trial, OptionalLong.of(key(trial, replicate))))) {
      observed = pointModel(trial, replicate);
    }
    return observed;
  }

  /** What can happen in a patch. Coefficients may differ between sweep points and replicates. */
  public List<EventType> eventTypes(int index, long replicate) {
    if (!hasComputedCoefficients() || index >= count()) {
      return dynamics().eventTypes();
    }
    Trial trial = trial(index, replicate);
    return described.compiled(trial.goal(), trial.values()).eventTypes();
  }

  public boolean hasComputedCoefficients() {
    return scenario.population() instanceof ReactionNetwork network
        && !network.computed().isEmpty();
  }

  private long key(int trial) {
    return RandomStreams.derive(
        RandomStreams.derive(scenario.run().seed(), point(trial)), trial % grid.perPoint());
  }

  public long key(int trial, long replicate) {
    return RandomStreams.derive(key(trial), replicate);
  }

  /** A new one, with typical values for whatever is drawn. */
  public TrialSetup setup(int trial) {
    return setup(trial(trial, -1), trial(trial, -1).goal());
  }

  public TrialSetup setup(Trial trial, Goal goal) {
    return new TrialSetup(
        new PointModel(goal.addTo(scenario.model()), trial.values()), goal, execution);
  }

  /** The sampling interval, doubled until the frames fit; a longer run's are among a shorter's. */
  private double reportInterval() {
    int most = Math.min(MOST_FRAMES, MOST_FRAME_ROWS / scenario.space().patches());
    double until = scenario.until();
    if (most < 2
        || scenario.run().every().isEmpty()
        || scenario.space().patches() == 1
        || Double.isInfinite(until)) {
      return Double.POSITIVE_INFINITY;
    }
    RegularTimes ticks = new RegularTimes(0, scenario.run().every().getAsDouble());
    long stride = 1;
    while (until / ticks.at(stride) > most) {
      stride *= 2;
    }
    return ticks.at(stride);
  }

  private List<String> sameReplicates() {
    Model model = scenario.model();
    boolean landsAtRandom = !scenario.invasion().isEmpty() && model.space().patches() > 1;
    return model.method().hasNoise()
            || scenario.run().replicates() == 1
            || model.hasOutsideChance()
            || landsAtRandom
        ? List.of()
        : List.of(
            "method "
                + model.method().key()
                + " is deterministic, so all replicates are the same and their probabilities and intervals say nothing about chance; set run.replicates = 1, or run.method = exact");
  }

  private List<String> summedRules() {
    List<String> warnings = new ArrayList<>();
    List<String> summed =
        scenario.population().derived().isEmpty() ? List.of() : setup(0).summedColumns();
    if (!summed.isEmpty()) {
      warnings.add(
          "the rules for "
              + String.join(", ", summed)
              + " read a parameter that can differ between patches, so their totals are sums over the patches; patches.csv has each patch's value");
    }
    return warnings;
  }
}
