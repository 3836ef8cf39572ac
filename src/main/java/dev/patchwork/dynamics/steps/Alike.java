package dev.patchwork.dynamics.steps;

import dev.patchwork.dynamics.ode.LinkFlows;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Model;
import dev.patchwork.model.interventions.Intervention;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells whether all patches have the same prospects. Hops then move nobody on average, so each
 * patch's mean is right at any time within a window.
 */
public final class Alike {
  private Alike() {}

  public static boolean patches(Model model) {
    InitialState initial = model.initial();
    return initial.rules().isEmpty()
        && initial.table().isEmpty()
        && model.forcing().transfers().isEmpty()
        && initial.counts().stream().noneMatch(Alike::readsPlace)
        && model.interventions().stream().allMatch(Alike::treatsAlike)
        && IntStream.range(0, model.space().patches())
            .allMatch(patch -> model.space().lost(patch) == 0)
        && LinkFlows.balanced(model.space());
  }

  private static boolean readsPlace(Expression formula) {
    return formula.anyLeaf(
        leaf -> leaf.isPlace() && leaf != Expression.Place.CHANCE && leaf != Expression.Place.TIME);
  }

  /** A parameter that each patch draws for itself makes sources and sinks. */
  private static boolean treatsAlike(Intervention one) {
    return !readsPlace(one.where())
        && Stream.concat(one.set().stream(), one.keep().stream())
            .noneMatch(
                change ->
                    readsPlace(change.value())
                        || (change.target() instanceof Expression.Parameter
                            && change.value().draws()));
  }
}
