package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.List;

/**
 * What a scenario names beyond its species, for outcomes, tables and the report.
 *
 * @param observables formulas in time and in the totals of the {@link Scenario#measures}
 * @param patchTerms formulas that every patch evaluates, for total() and average() to sum
 */
public record Readouts(
    List<Definition> formulas,
    List<Definition> observables,
    List<Expression> patchTerms,
    List<Family> families) {}
