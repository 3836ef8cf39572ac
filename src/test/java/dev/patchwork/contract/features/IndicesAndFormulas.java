package dev.patchwork.contract.features;

import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.ReactionSpec;
import dev.patchwork.contract.reference.Term;
import java.util.Random;

/** A reaction that an index repeats, and one whose rate is a named sum. */
final class IndicesAndFormulas implements Feature {
  @Override
  public boolean addTo(ModelSpec model, Random random) {
    double step = Draws.between(random, 0.02, 0.06);
    model.definitions.add("indices { i { from = 1, to = 3 }, j = [1, 3] }");
    model.definitions.add("parameters { \"w[i]\" = \"" + step + " * i\", \"w[2]\" = 0.03 }");
    model.definitions.add("formulas { outer = \"sum(w[j] * B for j) * cos(2 * pi)\" }");
    // The reference has one reaction at the sum of the three rates.
    model.reactions.add(ReactionSpec.rate("A", "B", new Term("w[i]", values -> 4 * step + 0.03)));
    model.reactions.add(
        ReactionSpec.propensity("B", "A", new Term("outer", values -> 4 * step * values.get("B"))));
    return true;
  }
}
