package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.PatchRuleSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A swept parameter that reaches the model only through {@code ${parameters.s}}. */
final class SweptSubstitution implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    Term s = Term.substitution("s");
    List<Double> values = List.of(0.9, 0.45);
    switch (random.nextInt(model.timeScale.unit().isEmpty() ? 6 : 5)) {
      case 0 -> model.reactions.set(0, model.reactions.get(0).times(s));
      case 1 -> model.parameters.put("b", s);
      case 2 ->
          model.interventions.add(
              InterventionSpec.keeping(Draws.times(model, random), Map.of("A", s)));
      case 3 ->
          model.interventions.add(
              InterventionSpec.setting(Draws.at(model, random, model.every / 2), Map.of("k", s)));
      case 4 -> {
        values = List.of(3.0 * model.scale, 1.0 * model.scale);
        model.patchRules.add(new PatchRuleSpec(name("patch").is(0), "A", s));
      }
      default -> {
        model.unsupported = true;
        values = List.of(0.6, 0.2);
        Term time = new Term(s.text(), known -> s.of(known) / model.timeScale.time(1));
        model.interventions.add(
            InterventionSpec.keeping(new Occasion.Listed(List.of(time)), Map.of("A", number(0.4))));
      }
    }
    model.parameters.put("s", number(values.get(0)));
    model.sweep.put("s", values);
    return true;
  }

  @Override
  public double chance() {
    return 0.1;
  }
}
