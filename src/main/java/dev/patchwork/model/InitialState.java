package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * How patches start. The table overrides the counts and parameters that all patches share, and the
 * rules, in order, override the table.
 *
 * @param counts one formula for each species, in the patch's parameters and place
 */
public record InitialState(List<Expression> counts, List<Column> table, List<Rule> rules) {

  /** A species' or parameter's value in each patch; NaN where the table gives none. */
  public record Column(Expression target, double[] values) {}

  /** Counts and parameters of the patches whose place meets a condition. */
  public record Rule(Expression where, List<Assignment> assignments) {}

  /** Whether anything is drawn for each patch and replicate. */
  public boolean draws() {
    return counts.stream().anyMatch(Expression::draws) || draws(Expression.class);
  }

  public boolean drawsParameters() {
    return draws(Expression.Parameter.class);
  }

  private boolean draws(Class<?> targets) {
    return rules.stream()
        .anyMatch(
            rule ->
                rule.assignments().stream()
                    .anyMatch(
                        one ->
                            targets.isInstance(one.target())
                                && (rule.where().draws() || one.value().draws())));
  }

  /** Such as "2 to 40", if the table gives every patch a value. */
  public Optional<String> range(Expression target) {
    return table.stream()
        .filter(column -> column.target().equals(target))
        .map(column -> DoubleStream.of(column.values()).summaryStatistics())
        .filter(all -> !Double.isNaN(all.getSum()))
        .map(
            all ->
                NumberText.rounded(all.getMin(), 6) + " to " + NumberText.rounded(all.getMax(), 6))
        .findFirst();
  }
}
