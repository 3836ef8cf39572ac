package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** {@code set} of a parameter at set times. The parameter a follows k until it is set itself. */
final class TimedParameters implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    String parameter = Draws.oneOf(random, List.of("a", "b", model.hasSpace() ? "m" : "k"));
    model.interventions.add(
        InterventionSpec.setting(
            Draws.times(model, random), Map.of(parameter, name(parameter).times(0.4))));
    model.interventions.add(
        InterventionSpec.setting(
            Draws.times(model, random), Map.of("k", name("time").times(0.3).plus(number(0.6)))));
    return true;
  }
}
