package dev.patchwork.run.tables;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.RareEvent;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.SampleTimes;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.results.outline.Places;
import dev.patchwork.results.outline.Timing;
import dev.patchwork.results.outline.ValueColumns;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes from a scenario what its results need in order to be read. */
public final class Outlines {
  private Outlines() {}

  public static Outline of(Trials trials) {
    Scenario scenario = trials.scenario();
    RunSettings run = scenario.run();
    int[] recorded = scenario.output().events();
    return new Outline(
        scenario.description(),
        new Outline.Sampler(
            scenario.method().key(),
            scenario.model().numerics().algorithm().key(),
            scenario.method().wholeCounts(),
            scenario.method().hasEvents(),
            scenario.population() instanceof Lottery,
            scenario.population() instanceof Lottery lottery && lottery.mutation().isPresent()),
        new Timing(
            scenario.timeAxis(),
            Double.isFinite(scenario.until()) ? Double.valueOf(scenario.until()) : null,
            SampleTimes.Plan.of(run),
            run.sampled()),
        trials.grid(),
        new Outline.Endings(
            scenario.outcomeNames(),
            run.plan().rare().map(RareEvent::outcome).orElse(-1),
            run.stopsEarly()),
        new ValueColumns(
            scenario.species(),
            names(scenario.population().derived()),
            names(scenario.model().readouts().observables()),
            scenario.model().readouts().families(),
            competitors(scenario),
            scenario
                .model()
                .forcing()
                .environment()
                .map(e -> e.network().species())
                .orElse(List.of())),
        Places.of(scenario.space(), areas(scenario)),
        new Outline.Recording(
            recorded, recorded.length == 0 ? List.of() : trials.dynamics().eventTypes()));
  }

  private static List<String> names(List<Definition> definitions) {
    return definitions.stream().map(Definition::name).toList();
  }

  private static List<Integer> competitors(Scenario scenario) {
    if (!scenario.invasion().isEmpty()) {
      return scenario.invasion().stream().sorted().toList();
    }
    if (!(scenario.model().written().population() instanceof ReactionNetwork network)) {
      return IntStream.range(0, scenario.species().size()).boxed().toList();
    }
    return network.reactions().stream().flatMap(Outlines::bred).distinct().sorted().toList();
  }

  /** The species of which a reaction makes more, at a rate that reads their count. */
  private static Stream<Integer> bred(Reaction reaction) {
    return Stream.concat(reaction.changes().stream(), reaction.across().orElse(List.of()).stream())
        .filter(change -> change.amount() > 0)
        .map(Reaction.Change::species)
        .filter(species -> reaction.propensity().anyLeaf(leaf -> reads(leaf, species)));
  }

  private static boolean reads(Expression leaf, int species) {
    Expression plain = leaf.unprimed();
    return plain instanceof Expression.Gathered sum
        ? sum.term().anyLeaf(inner -> reads(inner, species))
        : plain.equals(new Expression.Slot(species));
  }

  private static double[] areas(Scenario scenario) {
    if (scenario.space().coordinates().isEmpty()) {
      return new double[0];
    }
    PointModel pointModel = scenario.at(0);
    double[] state = new double[pointModel.width()];
    return IntStream.range(0, scenario.parameters().size())
        .filter(
            p ->
                scenario.parameters().get(p).name().equalsIgnoreCase("area")
                    && pointModel.varies(p))
        .limit(1)
        .mapToObj(Expression.Parameter::new)
        .flatMapToDouble(
            area ->
                IntStream.range(0, scenario.space().patches())
                    .mapToDouble(
                        patch -> {
                          pointModel.initialise(patch, state, 0);
                          return pointModel.evaluate(area, patch, 0, state, 0);
                        }))
        .toArray();
  }
}
