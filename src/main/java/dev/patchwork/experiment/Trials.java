package dev.patchwork.experiment;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.engine.Leg;
import dev.patchwork.engine.SamplingTimes;
import dev.patchwork.engine.Workload;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.RegularTimes;
import dev.patchwork.model.SampleTimes;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.observation.EventType;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.results.outline.TrialGrid;
import dev.patchwork.scenario.ScenarioLoader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's trials: each sweep point in turn, and within it each ordered pair of an invasion.
 */
public final class Trials {

  private static final int CACHED = 64;
  private static final int MOST_FRAMES = 128;
  private static final int MOST_FRAME_ROWS = 1_300_000;

  /** What the cached trials' own links may take, in bytes. */
  private static final double CACHED_LINKS = 64 << 20;

  private final int cached;
  private final Scenario scenario;
  private final int[] recorded;
  private final boolean replay;
  private final TrialGrid grid;
  private final Map<Coordinates, Workload.Trial> cache = new LinkedHashMap<>(16, 0.75f, true);

  /** Whether each replicate has a model of its own: its parameters, or its invasion's residents. */
  private final boolean drawn;

  private final SampleTimes samples;
  private final TrialSetups setups;
  private final Optional<RegularTimes> frames;
  private @Nullable List<String> warnings;

  /** The replicate is −1 in what all replicates share. */
  private record Coordinates(int trial, long replicate, Leg leg) {}

  /** Species indices. */
  public record Pair(int mutant, int resident) {}

  public Trials(Scenario scenario) {
    this(scenario, scenario.output().events(), false);
  }

  /** With {@code replay}, one replicate runs alone and gives only its totals and events. */
  Trials(Scenario scenario, int[] recorded, boolean replay) {
    this.replay = replay;
    this.scenario = scenario;
    this.recorded = recorded;
    cached =
        scenario.landscape().weights().isEmpty()
            ? CACHED * (scenario.run().plan().rare().isPresent() ? 8 : 1)
            : (int)
                Math.max(
                    Math.min(CACHED, scenario.engine().threads() + 1),
                    Math.min(CACHED, CACHED_LINKS / SizeEstimate.ofLinks(scenario)));
    drawn = scenario.hasDraws() || (!scenario.invasion().isEmpty() && scenario.initial().draws());
    grid = TrialGrid.of(scenario);
    samples = SampleTimes.of(scenario);
    setups = new TrialSetups(scenario, recorded);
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
          Stream.of(
                  ScenarioLoader.warnings(scenario), MethodCatalogue.warnings(this), summedRules())
              .flatMap(List::stream)
              .toList();
    }
    return warnings;
  }

  /** Whether vector lanes or the scalar path will run, and why. */
  public String path() {
    return trial(0).dynamics().path();
  }

  /** A setting under which the run would be much faster. */
  public Optional<String> advice() {
    return trial(0).dynamics().advice();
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
  long place(int trial, long replicate) {
    return trial * scenario.run().replicates() + replicate;
  }

  /** The place of the first replicate that this run computes, which is not 0 in a later part. */
  long firstPlace() {
    return scenario.run().plan().part().map(part -> part.first(place(count(), 0))).orElse(0L);
  }

  /** The place after its last. */
  long endPlace() {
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

  SamplingTimes sampling(int trial, long replicate) {
    if (replay) {
      return new SamplingTimes(scenario.run().until(), samples, Optional.empty(), false, false);
    }
    boolean chosen = scenario.output().patchesEvery().isPresent();
    boolean framed = chosen || (trial == 0 && replicate == 0);

    return new SamplingTimes(
        scenario.run().until(),
        samples,
        framed ? frames : Optional.empty(),
        chosen ? writesPatches() : replicate == 0,
        replicates() == 1 && scenario.run().plan().part().isEmpty());
  }

  public Workload workload(BlockLayout layout) {
    return new Workload() {
      @Override
      public BlockLayout layout() {
        return layout;
      }

      @Override
      public Trial trial(int index, long replicate, Leg leg) {
        return Trials.this.trial(index, replicate, leg.branched(0));
      }

      @Override
      public SamplingTimes sampling(int trial, long replicate) {
        return Trials.this.sampling(trial, replicate);
      }
    };
  }

  /** With typical values for whatever is drawn. */
  Workload.Trial trial(int index) {
    return trial(index, -1);
  }

  Workload.Trial trial(int index, long replicate) {
    return trial(index, replicate, Leg.WHOLE);
  }

  private Workload.Trial trial(int index, long replicate, Leg leg) {
    if (drawn && replicate >= 0) {
      return cached(
          new Coordinates(index, replicate, leg),
          () -> setups.of(pair(index), point(index), replicateKey(index, replicate), leg));
    }
    synchronized (this) {
      return cached(
          new Coordinates(index, -1, leg),
          () -> setups.of(pair(index), point(index), OptionalLong.empty(), leg));
    }
  }

  private Workload.Trial cached(Coordinates coordinates, Supplier<TrialSetup> maker) {
    synchronized (cache) {
      Workload.Trial known = cache.get(coordinates);
      if (known != null) {
        return known;
      }
    }
    TrialSetup setup = maker.get();
    Workload.Trial trial =
        new Workload.Trial(setup, MethodCatalogue.dynamics(setup), key(coordinates.trial()));
    synchronized (cache) {
      if (cache.size() >= cached) {
        cache.remove(cache.keySet().iterator().next());
      }
      return cache.computeIfAbsent(coordinates, unused -> trial);
    }
  }

  /** With the draws of one replicate. */
  public SweepPointModel pointModel(int trial, long replicate) {
    return SweepPointModel.at(scenario, point(trial), replicateKey(trial, replicate));
  }

  public OptionalLong replicateKey(int trial, long replicate) {
    return OptionalLong.of(RandomStreams.derive(key(trial), replicate));
  }

  /** What a replicate's observables are computed by. */
  TrialSetup observed(int trial, long replicate) {
    return drawn
        ? new TrialSetup(pointModel(trial, replicate), Optional.empty(), List.of(), recorded)
        : trial(trial).setup();
  }

  /** What can happen in a patch. Coefficients may differ between sweep points and replicates. */
  public List<EventType> eventTypes(int trial, long replicate) {
    return (hasComputedCoefficients() && trial < count() ? trial(trial, replicate) : trial(0))
        .dynamics()
        .eventTypes();
  }

  boolean hasComputedCoefficients() {
    return scenario.population() instanceof ReactionNetwork network
        && !network.computed().isEmpty();
  }

  long key(int trial) {
    return RandomStreams.derive(
        RandomStreams.derive(scenario.run().seed(), point(trial)), trial % grid.perPoint());
  }

  public TrialSetup setup(int trial) {
    return setups.of(pair(trial), point(trial), OptionalLong.empty(), Leg.WHOLE);
  }

  public TrialSetup setup(int trial, long replicate, Leg leg) {
    return trial(trial, replicate, leg).setup();
  }

  /** The sampling interval, doubled until the frames fit; a longer run's are among a shorter's. */
  private double reportInterval() {
    int most = Math.min(MOST_FRAMES, MOST_FRAME_ROWS / scenario.space().patches());
    double until = scenario.run().until();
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
