package dev.patchwork.contract.reference;

import java.util.Collections;
import java.util.List;

/** A reaction. Its sides name a species once for each individual. */
public record ReactionSpec(
    List<String> reactants, List<String> products, Term law, boolean massAction) {
  /** From sides such as "A A" and "B". */
  public static ReactionSpec rate(String reactants, String products, Term rate) {
    return new ReactionSpec(side(reactants), side(products), rate, true);
  }

  public static ReactionSpec propensity(String reactants, String products, Term propensity) {
    return new ReactionSpec(side(reactants), side(products), propensity, false);
  }

  private static List<String> side(String names) {
    return names.isEmpty() ? List.of() : List.of(names.split(" ", -1));
  }

  public ReactionSpec times(Term factor) {
    return new ReactionSpec(reactants, products, law.times(factor), massAction);
  }

  boolean isOnLinks() {
    return (reactants + " " + products + law.text()).contains("'");
  }

  int change(String species) {
    return Collections.frequency(products, species) - Collections.frequency(reactants, species);
  }

  /** Mass action has C(n, k) for k of n individuals, which becomes n^k / k! for real counts. */
  double firingRate(NamedValues patch, boolean whole) {
    double result = law.of(patch);
    for (int i = 0; massAction && i < reactants.size(); i++) {
      int taken = i - reactants.indexOf(reactants.get(i));
      result *= (patch.get(reactants.get(i)) - (whole ? taken : 0)) / (taken + 1);
    }
    return result;
  }
}
