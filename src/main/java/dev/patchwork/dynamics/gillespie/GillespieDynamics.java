package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.kernel.KernelFactory;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.RateSimplifier;
import dev.patchwork.dynamics.rejection.BracketModel;
import dev.patchwork.dynamics.rejection.RejectionAdvice;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.observation.EventType;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What exact and split share: a reaction network, compiled into a kernel. */
public abstract class GillespieDynamics implements Dynamics {
  protected final KernelModel model;
  private final KernelFactory kernels;

  protected GillespieDynamics(TrialSetup setup) {
    model = new KernelModel(setup);
    kernels =
        model.rejects() && !model.isSmall()
            ? new BracketModel(model)
            : KernelFactory.compiled(model);
  }

  /** A condition on the totals under which no reaction can fire in any patch. */
  public static Expression exhausted(SweepPointModel pointModel) {
    RateSimplifier simplifier = new RateSimplifier(pointModel);
    Set<Set<Integer>> needs = new LinkedHashSet<>();
    for (Reaction reaction : ((ReactionNetwork) pointModel.scenario().population()).reactions()) {
      Expression law = pointModel.localise(reaction.propensity());
      Set<Integer> needed = new TreeSet<>();
      reaction.changes().stream().filter(c -> c.amount() < 0).forEach(c -> needed.add(c.species()));
      law.forEachLeaf(
          leaf -> {
            if (leaf instanceof Expression.Slot slot
                && slot.index() < pointModel.scenario().species().size()
                && simplifier.vanishesWithout(law, slot.index())) {
              needed.add(slot.index());
            }
          });
      needs.add(needed);
    }
    if (needs.contains(Set.of())
        || needs.stream().mapToInt(Set::size).sum() > JavaSource.METHOD_NODES / 10) {
      return Expression.Constant.ZERO;
    }
    return needs.stream()
        .map(
            needed ->
                needed.stream()
                    .map(s -> Operator.EQUAL.of(new Expression.Slot(s), Expression.Constant.ZERO))
                    .reduce(Operator.OR::of)
                    .orElseThrow())
        .reduce(Operator.AND::of)
        .orElse(Expression.Constant.ONE);
  }

  /** The patches of one of the layout's parts, with a kernel of their own. */
  protected final PatchArrays patches(BlockLayout layout, int part) {
    return new PatchArrays(
        model, kernels, new LinkTargets(model.setup.scenario().space(), layout, part));
  }

  @Override
  public void prepare() {
    kernels.create();
  }

  @Override
  public Optional<String> advice() {
    return RejectionAdvice.of(model);
  }

  @Override
  public int measures() {
    return model.setup.scenario().measures();
  }

  @Override
  public List<EventType> eventTypes() {
    return model.eventTypes();
  }
}
