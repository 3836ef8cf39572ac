package dev.patchwork.contract.reference;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What a reference expects of one sweep point. A replicate that has stopped counts as empty. */
public final class Forecast {
  /** In place of a patch: the sum over all. */
  public static final int TOTAL = -1;

  /** The reference's own relative error. */
  public final double precision;

  public final Map<Probe, Expectation> counts = new LinkedHashMap<>();

  /** Of each count's squared distance from its mean. Empty without noise. */
  public final Map<Probe, Expectation> squares = new LinkedHashMap<>();

  /** The chance that no outcome has been met by each sample's tick. */
  public final Map<Integer, Expectation> running = new LinkedHashMap<>();

  public final Map<String, Expectation> outcomes = new LinkedHashMap<>();

  /** When the outcome is met, in a model without noise. */
  public OptionalDouble stoppingTime = OptionalDouble.empty();

  public record Probe(int tick, int patch, String species) {}

  Forecast(double precision) {
    this.precision = precision;
  }

  static List<Probe> probes(ModelSpec model, int tick) {
    return IntStream.range(TOTAL, model.hasSpace() ? model.space.patches() : 0)
        .boxed()
        .flatMap(patch -> model.species.stream().map(species -> new Probe(tick, patch, species)))
        .toList();
  }

  /** Records the outcomes, given the chance of each by its number from 1. */
  void decide(ModelSpec model, Function<Integer, Expectation> chance) {
    for (String outcome : model.outcomes.keySet()) {
      outcomes.put(outcome, chance.apply(outcomes.size() + 1));
    }
  }
}
