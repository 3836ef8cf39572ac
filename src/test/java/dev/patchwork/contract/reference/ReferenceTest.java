package dev.patchwork.contract.reference;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The references themselves, against closed forms. Every model runs to time 1, at tick 200. */
class ReferenceTest {
  private static final int LARGE = 10_000;
  private static final Term X = name("X");

  private static ModelSpec model(int scale, int start, ReactionSpec... reactions) {
    ModelSpec model = new ModelSpec(scale);
    model.species.add("X");
    model.initial.put("X", model.count(start));
    model.reactions.addAll(List.of(reactions));
    return model;
  }

  private static ReactionSpec rate(String reactants, String products, double rate) {
    return ReactionSpec.rate(reactants, products, number(rate));
  }

  private static Occasion at(int tick) {
    return new Occasion.Listed(List.of(number(tick)));
  }

  private static Forecast noisy(ModelSpec model) {
    BoundModel bound = new BoundModel(model, Map.of());
    return model.isSmall() ? MasterEquation.solve(bound) : LinearNoise.solve(bound);
  }

  private static Forecast noiseless(ModelSpec model) {
    return NoiselessLimit.solve(new BoundModel(model, Map.of()));
  }

  private static Expectation end(Forecast forecast, int patch) {
    return requireNonNull(forecast.counts.get(new Forecast.Probe(200, patch, "X")));
  }

  /** Of a linear model, whose mean is also its path without noise. */
  private static void assertMoments(ModelSpec model, int patch, double mean, double variance) {
    Expectation count = end(noisy(model), patch);
    assertThat(count.mean()).isCloseTo(mean, withinPercentage(model.isSmall() ? 1e-4 : 1e-2));
    assertThat(count.variance()).isCloseTo(variance, withinPercentage(model.isSmall() ? 1e-3 : 2));
    assertThat(end(noiseless(model), patch).mean()).isCloseTo(mean, withinPercentage(1e-5));
  }

  private static double chance(Forecast forecast, String outcome) {
    return requireNonNull(forecast.outcomes.get(outcome)).mean();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, LARGE})
  void birthsAndDeaths(int scale) {
    double growth = Math.exp(0.7 - 0.4);
    assertMoments(
        model(scale, 3, rate("X", "X X", 0.7), rate("X", "", 0.4)),
        Forecast.TOTAL,
        3 * scale * growth,
        3 * scale * 1.1 / 0.3 * growth * (growth - 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, LARGE})
  void thinningAndANewDeathRateLeaveABinomial(int scale) {
    ModelSpec model = model(scale, 6, ReactionSpec.rate("X", "", name("d")));
    model.parameters.put("k", number(0.5));
    model.parameters.put("d", name("k").times(2));
    model.interventions.add(InterventionSpec.setting(at(50), Map.of("k", number(0.1))));
    model.interventions.add(
        InterventionSpec.keeping(
            new Occasion.Repeated(Optional.empty(), number(100)), Map.of("X", number(0.8))));
    double p = Math.exp(-0.25 - 0.2 * 0.75) * 0.8 * 0.8;
    assertMoments(model, Forecast.TOTAL, 6 * scale * p, 6 * scale * p * (1 - p));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, LARGE})
  void unequalLinksLeaveABinomial(int scale) {
    ModelSpec model = model(scale, 0);
    model.space =
        SpaceSpec.graph(2, List.of(new SpaceSpec.Arc(0, 1, 3), new SpaceSpec.Arc(1, 0, 1)));
    model.movement.put("X", number(0.5));
    model.patchRules.add(new PatchRuleSpec(name("patch").is(0), "X", model.count(5)));
    double p = 0.75 * (1 - Math.exp(-2));
    assertMoments(model, 1, 5 * scale * p, 5 * scale * p * (1 - p));
  }

  @Test
  void deathsAtARisingRateLeaveABinomial() {
    for (int scale : List.of(1, LARGE)) {
      ModelSpec model = model(scale, 6);
      model.forcings.add(new ForcingSpec("time", time -> 2 * time, List.of()));
      model.reactions.add(ReactionSpec.rate("X", "", model.forcings.get(0).term()));
      double p = Math.exp(-1);
      assertMoments(model, Forecast.TOTAL, 6 * scale * p, 6 * scale * p * (1 - p));
    }
  }

  @Test
  void twoForcingsActOnTheirOwnRates() {
    for (int scale : List.of(1, LARGE)) {
      ModelSpec model = model(scale, 0);
      int half = model.until / 2;
      ForcingSpec early = new ForcingSpec("early", time -> time < 0.5 ? 1 : 0, List.of(half));
      ForcingSpec late = new ForcingSpec("late", time -> Math.max(0, time - 0.5), List.of(half));
      model.forcings.addAll(List.of(early, late));
      model.reactions.add(ReactionSpec.rate("", "X", early.term().times(4 * scale)));
      model.reactions.add(ReactionSpec.rate("X", "", late.term().times(8)));
      // A Poisson number arrives in the first half, and each survives the second with e⁻¹.
      double mean = 2 * scale * Math.exp(-1);
      assertMoments(model, Forecast.TOTAL, mean, mean);
    }
  }

  @Test
  void immigrationLastsWhileASwitchIsOn() {
    ModelSpec model = model(1, 0, ReactionSpec.rate("", "X", name("wet").times(3)));
    model.switches.add(new SwitchSpec("wet", 1, 1, 1));
    assertThat(end(noisy(model), Forecast.TOTAL).mean())
        .isCloseTo(3 * (0.5 + (1 - Math.exp(-2)) / 4), within(1e-6));
  }

  @Test
  void immigrationIsPoisson() {
    Forecast forecast = noisy(model(1, 0, rate("", "X", 3)));
    assertThat(end(forecast, Forecast.TOTAL).skew()).isCloseTo(1, within(1e-5));
    Expectation square =
        requireNonNull(forecast.squares.get(new Forecast.Probe(200, Forecast.TOTAL, "X")));
    assertThat(square.mean()).isCloseTo(3, within(1e-5));
    assertThat(square.variance()).isCloseTo(3 + 2 * 3 * 3, within(1e-4));
  }

  @Test
  void pairsMeetAtTheirNumberOfCombinations() {
    ModelSpec model = model(1, 3, rate("X X", "", 0.5));
    assertThat(end(noisy(model), Forecast.TOTAL).mean())
        .isCloseTo(1 + 2 * Math.exp(-1.5), within(1e-8));
    assertThat(end(noiseless(model), Forecast.TOTAL).mean()).isCloseTo(3 / 2.5, within(1e-7));
  }

  @Test
  void anOutcomeCountsBeforeAnInterventionUndoesIt() {
    ModelSpec model = model(1, 0, rate("", "X", 3));
    model.outcomes.put("first", Threshold.reaches(X, 2));
    model.outcomes.put("second", Threshold.reaches(X, 2));
    model.interventions.add(
        InterventionSpec.setting(
            new Occasion.Crossing(Threshold.reaches(X, 2)), Map.of("X", number(0))));
    assertThat(chance(noisy(model), "first")).isCloseTo(1 - 4 * Math.exp(-3), within(1e-8));
    assertThat(chance(noisy(model), "second")).isZero();
    assertThat(noiseless(model).stoppingTime.orElseThrow()).isCloseTo(2.0 / 3, within(1e-9));
  }

  @Test
  void aResetAtTwoCountsArrivalsModuloTwo() {
    ModelSpec model = model(1, 0, rate("", "X", 0.8));
    model.interventions.add(
        InterventionSpec.setting(
            new Occasion.Crossing(Threshold.reaches(X, 2)), Map.of("X", number(0))));
    assertThat(end(noisy(model), Forecast.TOTAL).mean())
        .isCloseTo((1 - Math.exp(-1.6)) / 2, within(1e-8));
  }

  @Test
  void aResetAtLargeCountsKeepsTheVarianceOfItsTime() {
    ModelSpec model = model(LARGE, 0, rate("", "X", 3 * LARGE));
    model.interventions.add(
        InterventionSpec.setting(
            new Occasion.Crossing(Threshold.reaches(X, 2 * LARGE)), Map.of("X", number(0))));
    assertMoments(model, Forecast.TOTAL, LARGE, 3 * LARGE);
  }

  @Test
  void aConditionThatHoldsAtTheStartFiresThen() {
    ModelSpec model = model(1, 2, rate("", "X", 1));
    model.interventions.add(
        InterventionSpec.setting(
            new Occasion.Crossing(Threshold.reaches(X, 2)), Map.of("X", number(5))));
    assertMoments(model, Forecast.TOTAL, 6, 1);
  }
}
