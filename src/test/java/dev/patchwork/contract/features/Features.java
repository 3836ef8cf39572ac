package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Random;

/** Every feature, and the model to which they are added. */
public final class Features {
  /** In the order in which they are added, so each may build on those before it. */
  public static final List<Feature> ALL =
      List.of(
          new SquareGrid(true),
          new SquareGrid(false),
          new HexagonalGrid(),
          new Islands(),
          new PlacedPatches(),
          new AbsorbingCells(),
          new GeneratedLinks(),
          new WeightedGraph(),
          new CrowdedMovement(),
          new UnequalPatches(),
          new BirthsAndDeaths(),
          new SecondOrder(),
          new PairReactions(false),
          new PairReactions(true),
          new NeighbourSums(),
          new TimeUnits(),
          new SetTransfers(),
          new TimedThinning(),
          new TimedCounts(),
          new TimedParameters(),
          new ConditionalThinning(),
          new ConditionalSetting(),
          new ManagedHarvest(),
          new LocalInterventions(),
          new ShortSeason(),
          new LongWindow(),
          new BriefOutcome(),
          new RivalOutcomes(),
          new Seasons(),
          new NarrowPulse(),
          new MeasuredSeries(),
          new SharedEnvironment(),
          new DrawnNumbers(),
          new ComputedNumbers(),
          new IndicesAndFormulas(),
          new ObservedOutcome(),
          new SweptParameters(),
          new SweptSubstitution(),
          new ManyReactions(),
          new ManySpecies());

  static final Term A = name("A");
  static final Term B = name("B");

  private Features() {}

  /** One patch in which A and B turn into each other. B rises from 1 unit of 5 to about 3. */
  public static ModelSpec base(int scale, Random random) {
    ModelSpec model = new ModelSpec(scale);
    model.species.addAll(List.of("A", "B"));
    model.parameters.put("a", name("k").times(2));
    model.parameters.put("k", number(Draws.between(random, 0.4, 0.7)));
    model.parameters.put("b", number(Draws.between(random, 0.3, 0.7)));
    model.reactions.add(ReactionSpec.rate("A", "B", name("a")));
    model.reactions.add(ReactionSpec.propensity("B", "A", name("b").times(B)));
    model.initial.put("A", model.count(4));
    model.initial.put("B", model.count(1));
    model.every = 2 * random.nextInt(25, 50);
    model.until = 3 * model.every + Draws.oneOf(random, List.of(0, 0, 17));
    model.window = Draws.oneOf(random, List.of(0.008, 0.01, 0.0125));
    return model;
  }

  /** The features that make a model too large for the direct kernel. */
  public static boolean needsSparseKernel(Feature feature) {
    return feature instanceof ManyReactions || feature instanceof ManySpecies;
  }

  public static List<Feature> named(String... labels) {
    List<Feature> found =
        ALL.stream().filter(feature -> List.of(labels).contains(feature.label())).toList();
    if (found.size() != labels.length) {
      throw new IllegalArgumentException("not all are features: " + List.of(labels));
    }
    return found;
  }
}
