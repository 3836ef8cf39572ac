package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.EventType;
import dev.patchwork.dynamics.Exchanges;
import dev.patchwork.dynamics.HopProbabilities;
import dev.patchwork.dynamics.Layout;
import dev.patchwork.dynamics.Outbox;
import dev.patchwork.dynamics.Readings;
import dev.patchwork.dynamics.Setup;
import dev.patchwork.dynamics.Warning;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Method;
import dev.patchwork.model.Network;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.World;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A reaction network under exact or split. */
public final class Gillespie implements Dynamics {
  private final Program program;
  private final String source;
  private final @Nullable SumTree tree;

  /** Present under split. */
  private final Optional<Exchanges> exchanges;

  public Gillespie(Setup setup) {
    program = new Program(setup);
    // Without movement there is nothing to split, and the two methods are one.
    boolean split = setup.scenario().run().method() == Method.SPLIT && program.movers.length > 0;
    exchanges = split ? Optional.of(Exchanges.of(setup.scenario())) : Optional.empty();
    if (DirectSource.suits(program)) {
      source = new DirectSource(program).members();
      tree = null;
    } else {
      SparseSource sparse = new SparseSource(program);
      source = sparse.members();
      tree = sparse.tree();
    }
  }

  /** A condition on the totals under which no reaction can fire in any patch. */
  public static Expression exhausted(World world) {
    Simplifier simplifier = new Simplifier(world);
    Set<Set<Integer>> needs = new LinkedHashSet<>();
    for (Reaction reaction : ((Network) world.scenario().population()).reactions()) {
      Expression law = world.localise(reaction.propensity());
      Set<Integer> needed = new TreeSet<>();
      reaction.changes().stream().filter(c -> c.amount() < 0).forEach(c -> needed.add(c.species()));
      law.forEachLeaf(
          leaf -> {
            if (leaf instanceof Expression.Slot slot
                && slot.index() < world.scenario().species().size()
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

  @Override
  public Block block(Layout layout, int part, Outbox outbox) {
    Kernel kernel;
    if (tree == null) {
      kernel = JavaSource.instantiate(Kernel.class, source);
    } else {
      SparseKernel sparse = JavaSource.instantiate(SparseKernel.class, source);
      sparse.shape(program, tree);
      kernel = sparse;
    }
    kernel.p = program.constants;
    kernel.maxCount = program.maxCount();
    kernel.bind();
    Links links = new Links(program.setup.scenario().space(), layout, part);
    Patches patches =
        new Patches(program, kernel, tree == null ? program.cacheSlot : tree.end(), links);
    if (exchanges.isPresent()) {
      return new SplitBlock(patches, outbox, exchanges.get());
    }
    return speculative(layout) ? new ExactBlock(patches, outbox) : new SerialBlock(patches);
  }

  @Override
  public boolean speculative(Layout layout) {
    return exchanges.isPresent() || layout.blocks() > 1;
  }

  @Override
  public Optional<Exchanges> exchanges() {
    return exchanges;
  }

  @Override
  public List<Warning> warnings(Readings readings) {
    return HopProbabilities.warnings(program.setup.scenario(), readings);
  }

  @Override
  public int measures() {
    return program.setup.scenario().columns().size();
  }

  @Override
  public List<EventType> eventTypes() {
    return program.eventTypes();
  }
}
