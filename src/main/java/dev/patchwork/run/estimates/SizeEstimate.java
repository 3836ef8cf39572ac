package dev.patchwork.run.estimates;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Environment;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.time.RegularTimes;
import dev.patchwork.run.scheduling.ThreadPlan;
import dev.patchwork.simulation.SamplingTimes;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.Optional;

/** What a run is expected to need, in bytes. */
public record SizeEstimate(double memory, double tables, double eventLog) {
  private static final double BASE_MEMORY = 32 << 20;
  private static final double BYTES_PER_ACTOR = 4000;
  private static final double BYTES_PER_RECORD = 9;

  public static SizeEstimate of(Trials trials) {
    Scenario scenario = trials.scenario();
    double patches = scenario.space().patches();
    TrialSetup setup = trials.setup(0);

    ThreadPlan plan = ThreadPlan.of(trials, scenario.engine().threads());
    double memory =
        BASE_MEMORY
            + ofLinks(scenario)
            + (scenario.model().neighbourhood().isPresent()
                ? 40.0 * (double) scenario.space().linkCount() * plan.coordinators()
                : 0)
            + plan.coordinators()
                * (ofPatches(scenario) + patches * BYTES_PER_ACTOR / plan.patchesPerActor());

    double until = scenario.until();
    double row =
        8.0 * (trials.grid().keyColumns().size() + scenario.model().totalsColumns().size() + 1);
    SamplingTimes first = trials.sampling(0, 0);
    double frames =
        scenario.output().patchesEvery().isPresent()
            ? trials.replicates() * count(first.frames(), until)
            : count(first.frames(), until) + trials.count() - 1;
    double tables =
        trials.replicates() * Math.max(2, first.samples().countUpTo(until)) * row
            + (trials.writesPatches() ? frames * patches * row : 0);

    tables += trials.replicates() * environmentChanges(setup.pointModel()) * row;
    StartingRates activity = StartingRates.of(setup);
    double records = (activity.reactions() + 2 * activity.hops()) * until * setup.recorded().length;
    return new SizeEstimate(
        memory,
        tables,
        setup.recorded().length == 0 ? 0 : trials.replicates() * records * BYTES_PER_RECORD);
  }

  /** One replicate's patches: two copies of each record and stream, its links and its schedule. */
  public static double ofPatches(Scenario scenario) {
    int reactions =
        scenario.population() instanceof ReactionNetwork network ? network.reactions().size() : 0;
    int width = scenario.at(0).width();
    int species = scenario.species().size();
    // A large model keeps a tree of its rates, and under rejection their bounds and its brackets.
    double cached =
        scenario.model().numerics().algorithm() == Algorithm.REJECTION
            ? 3.3 * (reactions + species) + 2 * species
            : 1.2 * reactions;
    return scenario.space().patches()
        * (2 * (8.0 * (width + 4 + (KernelModel.hasFewParts(reactions, species) ? 0 : cached)) + 16)
            + 60);
  }

  static double ofLinks(Scenario scenario) {
    return scenario.space() instanceof Graph graph
        ? graph.linkCount() * (graph.unweighted() ? 4.0 : 20.0)
        : 0;
  }

  /** Says so if the run cannot fit this process's heap. */
  public Optional<String> shortfall(Scenario scenario) {
    double heap = (double) Runtime.getRuntime().maxMemory();
    if (memory <= heap) {
      return Optional.empty();
    }
    return Optional.of(
        scenario.name()
            + ": space: "
            + scenario.space().patches()
            + " patches need about "
            + size(memory)
            + " of memory, and Java has "
            + size(heap)
            + "; give it more, as in JAVA_OPTS=-Xmx"
            + (long) Math.ceil(2 * memory / (1L << 30))
            + "g");
  }

  /** Such as "1.5 GiB". */
  public static String size(double bytes) {
    List<String> units = List.of("bytes", "KiB", "MiB", "GiB", "TiB", "PiB");
    int unit = Math.max(0, Math.min(units.size() - 1, Math.getExponent(bytes) / 10));
    return NumberText.rounded(Math.scalb(bytes, -10 * unit), 2) + " " + units.get(unit);
  }

  private static double count(Optional<RegularTimes> ticks, double until) {
    return ticks.isPresent() && Double.isFinite(until) ? (double) ticks.get().countUpTo(until) : 1;
  }

  /** In one replicate, at the starting rates. */
  private static double environmentChanges(PointModel pointModel) {
    double until = pointModel.model().until();
    double rate = 0;
    for (Environment environment : pointModel.model().forcing().environment().stream().toList()) {
      double[] counts =
          environment.parameters().stream().mapToDouble(p -> pointModel.parameters()[p]).toArray();
      rate =
          environment
              .network()
              .formulas()
              .mapToDouble(law -> pointModel.evaluate(law, 0, 0, counts, 0))
              .filter(one -> one > 0)
              .sum();
    }
    return Double.isFinite(until * rate) ? until * rate : 0;
  }
}
