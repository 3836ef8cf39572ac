package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A reaction as written, whose coefficients may be formulas.
 *
 * @param law the rate under mass action, and otherwise the propensity
 */
public record ReactionTemplate(
    String name,
    String equation,
    List<Term> reactants,
    List<Term> products,
    Expression law,
    boolean massAction) {
  public static final int LARGEST_COEFFICIENT = 1_000_000_000;
  public static final int HIGHEST_ORDER = 100;

  /** A species with a prime is the complement of its index. */
  public record Term(int species, ComputedNumber coefficient) {}

  public Stream<ComputedNumber> coefficients() {
    return Stream.concat(reactants.stream(), products.stream()).map(Term::coefficient);
  }

  public boolean isOnLinks() {
    return law.readsLink()
        || Stream.concat(reactants.stream(), products.stream())
            .anyMatch(term -> term.species() < 0);
  }

  public Reaction reaction(double[] parameters) {
    Map<Integer, Integer> used = side(reactants, parameters);
    Map<Integer, Integer> net = new TreeMap<>(side(products, parameters));
    used.forEach((species, count) -> net.merge(species, -count, Integer::sum));
    List<Reaction.Change> changes =
        net.entrySet().stream()
            .filter(change -> change.getValue() != 0)
            .map(change -> new Reaction.Change(change.getKey(), change.getValue()))
            .toList();
    if (massAction && used.values().stream().mapToLong(k -> k).sum() > HIGHEST_ORDER) {
      throw new InputException(
          reactants.get(0).coefficient().origin()
              + ": mass action has a limit of "
              + HIGHEST_ORDER
              + " reactants");
    }
    List<Reaction.Change> across =
        changes.stream()
            .filter(change -> change.species() < 0)
            .map(change -> new Reaction.Change(~change.species(), change.amount()))
            .toList();
    return new Reaction(
        name,
        equation,
        changes.subList(across.size(), changes.size()),
        massAction ? product(used, true) : law,
        massAction ? product(used, false) : law,
        isOnLinks() ? Optional.of(across) : Optional.empty());
  }

  private static Map<Integer, Integer> side(List<Term> terms, double[] parameters) {
    Map<Integer, Integer> side = new LinkedHashMap<>();
    for (Term term : terms) {
      int before = side.getOrDefault(term.species(), 0);
      double coefficient =
          term.coefficient()
              .value(
                  parameters,
                  k -> k >= 0 && k + before <= LARGEST_COEFFICIENT && k == Math.rint(k),
                  "a whole coefficient from 0 to " + LARGEST_COEFFICIENT);
      side.put(term.species(), before + (int) coefficient);
    }
    return side;
  }

  /** rate × Π n(n − 1)…(n − k + 1) / k!, or without {@code falling} its limit rate × Π n^k / k!. */
  private Expression product(Map<Integer, Integer> used, boolean falling) {
    Expression product = law;
    double orderings = 1;
    for (Map.Entry<Integer, Integer> reactant : used.entrySet()) {
      Expression count =
          reactant.getKey() < 0
              ? new Expression.Slot(~reactant.getKey()).primed()
              : new Expression.Slot(reactant.getKey());
      for (int taken = 0; taken < reactant.getValue(); taken++) {
        Expression left = Operator.SUBTRACT.of(count, new Expression.Constant(taken));
        product = Operator.MULTIPLY.of(product, falling && taken > 0 ? left : count);
        orderings *= taken + 1;
      }
    }
    return orderings == 1
        ? product
        : Operator.DIVIDE.of(product, new Expression.Constant(orderings));
  }
}
