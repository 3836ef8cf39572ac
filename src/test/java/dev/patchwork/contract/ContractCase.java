package dev.patchwork.contract;

import dev.patchwork.contract.features.Feature;
import dev.patchwork.contract.features.Features;
import dev.patchwork.contract.reference.BoundModel;
import dev.patchwork.contract.reference.Expectation;
import dev.patchwork.contract.reference.Forecast;
import dev.patchwork.contract.reference.LinearNoise;
import dev.patchwork.contract.reference.MasterEquation;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.NoiselessLimit;
import dev.patchwork.contract.reference.ScenarioText;
import dev.patchwork.contract.reference.Unsolvable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A random combination of features, with what the references expect at each of its sweep points.
 */
public final class ContractCase {
  /** Each feature leads one small and one large case of a round. */
  static final int ROUND = 2 * Features.ALL.size();

  private static final int LARGE = 10_000;
  private static final int ATTEMPTS = 2000;
  private static final Map<Integer, ContractCase> DRAWN = new HashMap<>();

  final int index;
  final ModelSpec model;
  final List<Feature> features = new ArrayList<>();
  final List<Forecast> noisy;
  final List<Forecast> noiseless;

  private final long seed;

  /** The features that it must have, and those that it should have where they fit. */
  private final List<Feature> leads;

  private final List<Feature> favoured;

  private ContractCase(int index, long seed, List<Feature> leads, List<Feature> favoured) {
    this.leads = leads;
    this.favoured = favoured;
    this.index = index;
    this.seed = seed;
    model = draw(features);
    require(features.containsAll(leads), "the leading feature does not fit");
    List<BoundModel> points =
        model.points().stream().map(point -> new BoundModel(model, point)).toList();
    require(points.size() <= 4, "too many sweep points");
    for (BoundModel point : points) {
      require(
          NoiselessLimit.isClearCut(point, model.isSmall() ? 0.002 : 0.05),
          "a threshold is met too near a sample");
      require(
          model.isSmall() || NoiselessLimit.firesCleanly(point), "a condition is idle or flickers");
    }
    noisy =
        points.stream().map(model.isSmall() ? MasterEquation::solve : LinearNoise::solve).toList();
    double decided = noisy.get(0).outcomes.values().stream().mapToDouble(Expectation::mean).sum();
    require(model.outcomes.isEmpty() || decided > 0.1, "the outcomes are rare");
    noiseless = points.stream().map(NoiselessLimit::solve).toList();
  }

  /** Draws models until the references can vouch for one. The product has no say in this. */
  public static synchronized ContractCase numbered(int index) {
    return DRAWN.computeIfAbsent(
        index, unused -> drawn(index, List.of(Features.ALL.get(index % ROUND / 2)), List.of()));
  }

  /**
   * Has the leading features, and some of the favoured ones but no others. It is small if its index
   * is even.
   */
  static ContractCase drawn(int index, List<Feature> leads, List<Feature> favoured) {
    Random seeds = new Random(new SplittableRandom(index).nextLong());
    String reason = "";
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      try {
        return new ContractCase(index, seeds.nextLong(), leads, favoured);
      } catch (Unsolvable e) {
        reason = e.toString();
      }
    }
    throw new AssertionError(
        "case "
            + index
            + " with "
            + leads.stream().map(Feature::label).toList()
            + " cannot be drawn: "
            + reason);
  }

  /** Those that need no master equation, and so are quickly drawn. The large models come first. */
  public static Stream<ContractCase> largeOfFirstRound() {
    return IntStream.range(0, ROUND / 2).mapToObj(i -> numbered(ROUND - 1 - 2 * i));
  }

  private static void require(boolean condition, String reason) {
    if (!condition) {
      throw new Unsolvable(reason);
    }
  }

  private ModelSpec draw(List<Feature> used) {
    Random random = new Random(seed);
    ModelSpec drawn = Features.base(index % 2 == 0 ? 1 : LARGE, random);
    for (Feature feature : Features.ALL) {
      boolean wanted =
          random.nextDouble()
              < (favoured.isEmpty() ? feature.chance() : favoured.contains(feature) ? 0.6 : 0);
      if ((wanted || leads.contains(feature)) && feature.addTo(drawn, random)) {
        used.add(feature);
      }
    }
    return drawn;
  }

  /** The same model, for a test to change. */
  ModelSpec copy() {
    return draw(new ArrayList<>());
  }

  public boolean needsSparseKernel() {
    return features.stream().anyMatch(Features::needsSparseKernel);
  }

  /** Writes the scenario for a method into a folder, with its input files. */
  public Path write(ContractMethod method, Path folder) {
    return write(model, method, folder);
  }

  Path write(ModelSpec given, ContractMethod method, Path folder) {
    String text =
        ScenarioText.of(given, new Random(seed))
            + method.settings(given, index)
            + "run.seed = "
            + index
            + "\nrun.replicates = "
            + method.replicates(given)
            + "\n";
    try {
      Files.createDirectories(folder);
      for (Map.Entry<String, String> file : given.inputFiles().entrySet()) {
        Files.writeString(folder.resolve(file.getKey()), file.getValue());
      }
      return Files.writeString(folder.resolve("case.conf"), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return "case "
        + index
        + (model.isSmall() ? ", small " : ", large ")
        + features.stream().map(Feature::label).toList();
  }
}
