package dev.patchwork.contract;

import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.SpaceSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Faults that are put into what the product is given, while the reference keeps the true model. */
enum PlantedFault {
  /** A quarter too fast in a small model, and a tenth in a large one. */
  WRONG_RATE(
      "mean of",
      model -> true,
      model ->
          model.reactions.replaceAll(
              reaction ->
                  reaction.reactants().equals(List.of("A"))
                      ? reaction.times(number(model.isSmall() ? 1.25 : 1.1))
                      : reaction)),

  /** Thinning that repeats comes a 200th of a time unit late, and so after a sample. */
  SHIFTED_INTERVENTION(
      "mean of",
      model -> model.interventions.stream().anyMatch(PlantedFault::thinsAtSamples),
      model ->
          model.interventions.replaceAll(
              intervention ->
                  thinsAtSamples(intervention) ? delayed(model, intervention) : intervention)),

  DROPPED_LINK(
      "in patch",
      model ->
          model.hasSpace()
              && model.space.rows() == 1
              && model.space.arcs().size() > 2
              && model.space.edgeFile().isPresent(),
      model -> {
        List<SpaceSpec.Arc> arcs = new ArrayList<>(model.space.arcs());
        arcs.remove(
            Collections.max(arcs, (one, other) -> Double.compare(one.weight(), other.weight())));
        model.space = SpaceSpec.graph(model.space.patches(), arcs);
      }),

  LOST_CONDITION(
      "",
      ModelSpec::hasConditionalIntervention,
      model -> model.interventions.removeIf(InterventionSpec::isConditional)),

  EARLY_END("is sampled at", model -> model.outcomes.isEmpty(), model -> model.until--),

  /** Births and deaths that cancel, so that only the variance shows them. */
  EXTRA_NOISE(
      "variance of",
      model ->
          model.outcomes.isEmpty() && model.sweep.isEmpty() && !model.hasConditionalIntervention(),
      model -> {
        model.reactions.add(ReactionSpec.rate("B", "B B", number(1)));
        model.reactions.add(ReactionSpec.rate("B", "", number(1)));
      });

  /** Part of the complaint that it must cause. */
  final String symptom;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Predicate<ModelSpec> fits;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Consumer<ModelSpec> change;

  PlantedFault(String symptom, Predicate<ModelSpec> fits, Consumer<ModelSpec> change) {
    this.symptom = symptom;
    this.fits = fits;
    this.change = change;
  }

  boolean fits(ModelSpec model) {
    return fits.test(model);
  }

  boolean showsUnder(ContractMethod method) {
    return this != EXTRA_NOISE || method != ContractMethod.ODE;
  }

  ModelSpec plantIn(ModelSpec model) {
    change.accept(model);
    return model;
  }

  private static boolean thinsAtSamples(InterventionSpec intervention) {
    return !intervention.keep().isEmpty()
        && intervention.occasion() instanceof Occasion.Repeated repeated
        && repeated.first().isEmpty();
  }

  private static InterventionSpec delayed(ModelSpec model, InterventionSpec intervention) {
    Occasion later =
        new Occasion.Repeated(
            Optional.of(number(model.timeScale.time(model.every + 1))),
            ((Occasion.Repeated) intervention.occasion()).interval());
    return new InterventionSpec(
        later, intervention.where(), intervention.set(), intervention.keep());
  }
}
