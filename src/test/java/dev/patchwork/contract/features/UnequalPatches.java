package dev.patchwork.contract.features;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.PatchRuleSpec;
import dev.patchwork.contract.reference.Term;
import java.util.List;
import java.util.Random;

/** A parameter that differs by place, and another that follows it. */
final class UnequalPatches implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    if (!model.hasSpace()) {
      return false;
    }
    Term value = name("column").plus(name("row")).times(0.15).plus(number(0.1));
    model.patchRules.add(
        new PatchRuleSpec(
            Draws.place(model, random), Draws.oneOf(random, List.of("k", "a", "b")), value));
    return true;
  }
}
