package dev.patchwork.curves;

import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.Sweep;
import dev.patchwork.report.JsonObject;
import dev.patchwork.report.PackedNumbers;
import dev.patchwork.report.ReportedRun;
import dev.patchwork.theory.InvasionPredictions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The curves that the slow-manifold theory adds to figures, for models small enough. */
public final class TheoryCurves {
  private static final int MOST_SPECIES = 8;
  private static final int MOST_REACTIONS = 60;
  private static final int MOST_NODES = 13;
  private static final int MOST_TYPES = 3;

  /** Each prediction first looks at every patch. */
  private static final long MOST_PATCH_VISITS = 1_000_000;

  private TheoryCurves() {}

  /** One patch's points n1, n2 in turn; empty where the two types have no slow manifold. */
  public static Optional<PackedNumbers> manifold(ReportedRun run, int trial) {
    if (!affordable(run, 24, "slow manifold")) {
      return Optional.empty();
    }
    List<Integer> types = run.competitors();
    PointModel pointModel = run.deterministic().at(run.grid().point(trial));
    PackedNumbers curve = new PackedNumbers();
    for (double[] point : InvasionPredictions.manifold(pointModel, types.get(0), types.get(1))) {
      curve.add(point[0]).add(point[1]);
    }
    return curve.count() == 0 ? Optional.empty() : Optional.of(curve);
  }

  /**
   * For each two types and each setting, the first type's advantage on a grid over a sweep of two
   * parameters. The page draws where it is zero.
   */
  static Optional<JsonObject> critical(ReportedRun run) {
    Scenario scenario = run.scenario();
    List<Integer> types = scenario.invasion();
    int predictions = types.size() * (types.size() - 1) * MOST_NODES * MOST_NODES;
    if (run.isLottery() || !affordable(run, predictions, "critical line")) {
      return Optional.empty();
    }
    if (scenario.run().plan().arrival().isPresent()) {
      run.notes()
          .remark(
              "Theory's critical line is for one mutant added to a stationary resident, in any patch. It ignores invasion.burn-in, replace and where, so the runs may differ from it.");
    }
    List<JsonObject> surfaces = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      for (int j = i + 1; j < types.size(); j++) {
        surfaces.add(surface(scenario, types.get(i), types.get(j), false));
        if (scenario.space().patches() > 1) {
          surfaces.add(surface(scenario, types.get(i), types.get(j), true));
        }
      }
    }
    List<Sweep.Axis> axes = scenario.sweep().axes();
    return Optional.of(
        new JsonObject()
            .put("xs", nodes(axes.get(0)))
            .put("ys", nodes(axes.get(1)))
            .put("surfaces", surfaces));
  }

  private static JsonObject surface(Scenario scenario, int first, int second, boolean spatial) {
    Sweep.Axis across = scenario.sweep().axes().get(0);
    Sweep.Axis up = scenario.sweep().axes().get(1);
    PackedNumbers advantages = new PackedNumbers();
    for (double x : nodes(across)) {
      for (double y : nodes(up)) {
        double[] given = scenario.model().undecided();
        given[across.parameter()] = x;
        given[up.parameter()] = y;
        PointModel pointModel = new PointModel(scenario.model(), given);
        advantages.add(
            InvasionPredictions.advantage(pointModel, first, second, spatial).orElse(Double.NaN));
      }
    }
    return new JsonObject()
        .put("pair", List.of(scenario.species().get(first), scenario.species().get(second)))
        .put("spatial", spatial)
        .put("advantages", advantages);
  }

  /** Some of an axis's values, ascending and with both ends. */
  private static List<Double> nodes(Sweep.Axis axis) {
    List<Double> sorted = axis.values().stream().sorted().toList();
    int count = Math.min(MOST_NODES, sorted.size());
    return IntStream.range(0, count)
        .mapToObj(i -> sorted.get(i * (sorted.size() - 1) / Math.max(1, count - 1)))
        .toList();
  }

  private static boolean affordable(ReportedRun run, long predictions, String what) {
    Scenario scenario = run.scenario();
    boolean small =
        scenario.population() instanceof ReactionNetwork network
            && network.species().size() <= MOST_SPECIES
            && network.reactions().size() <= MOST_REACTIONS
            && scenario.invasion().size() <= MOST_TYPES
            && predictions * scenario.space().patches() <= MOST_PATCH_VISITS;
    if (!small) {
      run.notes().remark("The " + what + " is left out for a model or space of this size.");
    }
    return small;
  }
}
