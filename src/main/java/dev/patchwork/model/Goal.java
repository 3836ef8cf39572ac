package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.interventions.Intervention;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a caller asks of a replicate, beyond its model.
 *
 * @param outcomes conditions on the totals; the first that holds ends it
 * @param pause a condition on the totals at which it stops, and can go on
 * @param awaitsChange whether its change is yet to come, so that it is not over when nothing can
 *     react
 * @param start in place of the model's initial counts
 */
public record Goal(
    List<Definition> outcomes,
    Optional<Expression> pause,
    Optional<Change> change,
    boolean awaitsChange,
    Optional<InvasionStart> start) {
  /** To the model's end time. */
  public static final Goal NONE = of(List.of());

  /**
   * An intervention that follows the model's own. Its time is a stop for every patch, but it
   * applies only where the caller sends it.
   */
  public record Change(String name, double time, List<Assignment> set) {}

  public static Goal of(List<Definition> outcomes) {
    return new Goal(outcomes, Optional.empty(), Optional.empty(), false, Optional.empty());
  }

  public Goal pausingAt(Optional<Expression> condition) {
    return new Goal(outcomes, condition, change, awaitsChange, start);
  }

  public Goal from(Optional<InvasionStart> other) {
    return new Goal(outcomes, pause, change, awaitsChange, other);
  }

  /** The model with the change as its last intervention. */
  public Model addTo(Model model) {
    List<Intervention> all = new ArrayList<>(model.interventions());
    change.ifPresent(
        one ->
            all.add(
                new Intervention(
                    one.name,
                    new Intervention.At(List.of(one.time)),
                    Expression.Constant.ZERO,
                    one.set,
                    List.of(),
                    Optional.empty())));
    return model.with(copy -> copy.interventions = List.copyOf(all));
  }
}
