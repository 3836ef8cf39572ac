package dev.patchwork.scenario.landscape;

import dev.patchwork.expression.Expression;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/**
 * What a table of patches can fill.
 *
 * @param byName the species and parameters
 * @param undefined the parameters that only the table gives a value
 * @param countProblem what is wrong with a number as a count
 * @param mentioned whether a formula has a word
 */
public record TableTargets(
    Map<String, Expression> byName,
    Set<String> undefined,
    DoubleFunction<Optional<String>> countProblem,
    Predicate<String> mentioned) {
  boolean isSpecies(String name) {
    return byName.get(name) instanceof Expression.Slot;
  }
}
