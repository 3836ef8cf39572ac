package dev.patchwork.model.space;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Primed;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.ParameterSlots;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Readouts;
import dev.patchwork.model.RunFailure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Turns primes and neighbours(...) into {@link LinkSum sums over links}, which every method reads
 * as parameters of a patch. A rate on a link is split into factors: those of the patch itself stay
 * in its propensity, and the others are summed.
 *
 * <p>Under exact a reaction belongs to its unprimed patch, and picks a link when it fires.
 * Otherwise each end runs its own changes, at its own view of the rate.
 */
public final class LinkRewriting {
  private final Model written;
  private final MethodTraits method;

  /** Whether it is for the rate equations, whatever the method. */
  private final boolean limit;

  private final ParameterSlots own;
  private final List<LinkSum> sums = new ArrayList<>();
  private final Map<LinkSum, Integer> places = new HashMap<>();
  private final List<Reaction> reactions = new ArrayList<>();
  private final Map<Integer, Integer> byReaction = new TreeMap<>();
  private final Map<Integer, Integer> byMover = new TreeMap<>();

  /**
   * What a method cannot run: a reaction by its place, or a species' movement by the complement of
   * its index.
   */
  public static final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1;
    public final int entry;

    Unsupported(int entry, String reason) {
      super(reason, null, false, false);
      this.entry = entry;
    }
  }

  private LinkRewriting(Model written, boolean limit) {
    this.written = written;
    this.limit = limit;
    method = written.method();
    own = new ParameterSlots(written.with(copy -> copy.forcing = written.forcing().onlySeries()));
  }

  /** Whether a model as written has a prime or neighbours(...). */
  public static boolean applies(Model written) {
    return written.population() instanceof ReactionNetwork network
        && (network.reactions().stream().anyMatch(r -> r.across().isPresent())
            || Stream.of(
                    network.formulas(),
                    written.movement().stream(),
                    written.readouts().patchTerms().stream())
                .flatMap(all -> all)
                .anyMatch(Expression::readsNeighbours));
  }

  public static Model of(Model written) {
    return applies(written)
        ? new LinkRewriting(written, written.method().isRateEquations()).rewritten()
        : written;
  }

  /** A rewritten scenario in the form for the rate equations, whatever its method. */
  public static Model deterministic(Model model) {
    try {
      return model.neighbourhood().isEmpty()
          ? model
          : new LinkRewriting(model.written(), true).rewritten();
    } catch (Unsupported e) {
      throw new RunFailure("a rate on a link " + e.getMessage(), e);
    }
  }

  private Model rewritten() {
    ReactionNetwork network = (ReactionNetwork) written.population();
    List<Reaction> later = new ArrayList<>();
    List<Expression> movement = new ArrayList<>();
    for (int r = 0; r < network.reactions().size(); r++) {
      add(r, network.reactions().get(r), later);
    }
    for (int s = 0; s < written.movement().size(); s++) {
      movement.add(movement(s, later));
    }
    reactions.addAll(later);
    Readouts readouts = written.readouts();
    List<Expression> terms = readouts.patchTerms().stream().map(this::resolved).toList();
    List<Definition> parameters = new ArrayList<>(written.parameters());
    sums.forEach(sum -> parameters.add(new Definition("link-sum", Expression.Constant.ZERO)));
    return written.with(
        copy -> {
          copy.parameters = List.copyOf(parameters);
          copy.movement = List.copyOf(movement);
          copy.population = network.with(reactions);
          copy.readouts =
              new Readouts(readouts.formulas(), readouts.observables(), terms, readouts.families());
          copy.neighbourhood =
              Optional.of(
                  new Neighbourhood(
                      List.copyOf(sums),
                      written.parameters().size(),
                      byReaction,
                      byMover,
                      written));
        });
  }

  /** Reactions keep their places, and a second half goes to {@code later}. */
  private void add(int place, Reaction reaction, List<Reaction> later) {
    if (reaction.across().isEmpty()) {
      reactions.add(
          new Reaction(
              reaction.name(),
              reaction.equation(),
              reaction.changes(),
              resolved(reaction.propensity()),
              resolved(reaction.limit())));
      return;
    }
    List<Reaction.Change> across = reaction.across().get();
    Expression law = resolved(limit ? reaction.limit() : reaction.propensity());
    if (!limit && method.isEventByEvent()) {
      Factors factors = factors(place, guarded(law, across, true), false, LinkSum.Kind.RATES);
      byReaction.put(place, factors.sum);
      reactions.add(
          new Reaction(
              reaction.name(),
              reaction.equation(),
              reaction.changes(),
              factors.rate,
              factors.rate,
              reaction.across()));
      return;
    }
    if (!limit && !across.isEmpty() && !reaction.changes().isEmpty()) {
      throw new Unsupported(
          place,
          "changes both patches at one instant, which "
              + method.key()
              + " cannot do, as its patches run apart for a window; use run.method = exact or ode, or movement for migrants");
    }
    List<Reaction> halves = halves(place, reaction, law);
    reactions.add(halves.get(0));
    later.addAll(halves.subList(1, halves.size()));
  }

  private List<Reaction> halves(int place, Reaction reaction, Expression law) {
    List<Reaction> halves = new ArrayList<>();
    List<Reaction.Change> across = reaction.across().orElseThrow();
    LinkSum.Kind kind = limit ? LinkSum.Kind.PLAIN : LinkSum.Kind.RATES;
    if (!reaction.changes().isEmpty() || across.isEmpty()) {
      Expression rate = factors(place, guarded(law, across, true), false, kind).rate;
      halves.add(
          new Reaction(reaction.name(), reaction.equation(), reaction.changes(), rate, rate));
    }
    if (!across.isEmpty()) {
      Expression rate =
          factors(place, shared(guarded(law, reaction.changes(), false).primed()), true, kind).rate;
      halves.add(new Reaction(reaction.name(), reaction.equation(), across, rate, rate));
    }
    return halves;
  }

  private Expression movement(int species, List<Reaction> later) {
    Expression rate = resolved(written.movement().get(species));
    if (!written.movement().get(species).readsLink()) {
      return rate;
    }
    if (!limit) {
      Factors factors = factors(~species, rate, false, LinkSum.Kind.MOVEMENT);
      byMover.put(species, factors.sum);
      return factors.rate;
    }
    String name = written.species().get(species);
    Expression law = Operator.MULTIPLY.of(new Expression.Slot(species), rate);
    later.addAll(
        halves(
            ~species,
            new Reaction(
                "the movement of " + name,
                name + " -> " + name + "'",
                List.of(new Reaction.Change(species, -1)),
                law,
                law,
                Optional.of(List.of(new Reaction.Change(species, 1)))),
            law));
    return Expression.Constant.ZERO;
  }

  /** With a parameter for each neighbours(...). */
  private Expression resolved(Expression formula) {
    return shared(
        formula.mapLeaves(
            leaf -> {
              Expression plain = leaf.unprimed();
              if (!(plain instanceof Expression.Gathered gathered)) {
                return leaf;
              }
              Expression sum =
                  parameter(
                      place(
                          new LinkSum(
                              true,
                              shared(resolved(gathered.term()).primed()),
                              LinkSum.Kind.PLAIN)));
              return leaf instanceof Primed ? sum.primed() : sum;
            }));
  }

  /** Without primes on the parameters that are the same at both ends. */
  private Expression shared(Expression formula) {
    return formula.mapLeaves(
        leaf ->
            leaf instanceof Primed other
                    && other.leaf() instanceof Parameter p
                    && p.index() < written.parameters().size()
                    && own.value(p.index()) < 0
                ? p
                : leaf);
  }

  /** Zero where one end lacks what the reaction takes from it, unless the law sees to that. */
  private Expression guarded(Expression law, List<Reaction.Change> changes, boolean primed) {
    Expression guarded = law;
    for (Reaction.Change change : changes) {
      Expression count =
          primed
              ? new Expression.Slot(change.species()).primed()
              : new Expression.Slot(change.species());
      List<Expression> above = new ArrayList<>();
      split(law, false, above, new ArrayList<>());
      if (change.amount() < 0 && !(above.contains(count) && (change.amount() == -1 || limit))) {
        guarded =
            Operator.MULTIPLY.of(
                guarded,
                limit
                    ? Operator.GREATER.of(count, Expression.Constant.ZERO)
                    : Operator.AT_LEAST.of(count, new Expression.Constant(-change.amount())));
      }
    }
    return guarded;
  }

  private record Factors(Expression rate, int sum) {}

  private Factors factors(int entry, Expression law, boolean incoming, LinkSum.Kind kind) {
    List<Expression> above = new ArrayList<>();
    List<Expression> below = new ArrayList<>();
    split(law, false, above, below);
    Expression term = product(above, below, Expression::readsLink);
    if (term.readsTime()) {
      throw new Unsupported(
          entry,
          "reads the time and the other patch in one term; make what changes in time a factor of its own, as in beta * A * B'");
    }
    if (!limit
        && method.hasWindow()
        && method.wholeCounts()
        && entry >= 0
        && term.anyLeaf(Expression.Slot.class::isInstance)) {
      throw new Unsupported(
          entry,
          "has a term with the counts of both patches, which "
              + method.key()
              + " would both read as of the last exchange; write it as a product of one factor for each patch, or use run.method = exact");
    }
    int sum = place(new LinkSum(incoming, term, kind));
    // Without links the sum is 0, and so is a rate that divides by outflow.
    Expression mine =
        product(above, below, factor -> !factor.readsLink())
            .mapLeaves(
                leaf ->
                    written.landscape().isOutflow(leaf)
                        ? Operator.IF.of(
                            incoming ? Operator.OR.of(leaf, parameter(sum)) : leaf,
                            leaf,
                            Expression.Constant.ONE)
                        : leaf);
    return new Factors(
        mine.equals(Expression.Constant.ONE)
            ? parameter(sum)
            : Operator.MULTIPLY.of(mine, parameter(sum)),
        sum);
  }

  private static void split(
      Expression formula, boolean divides, List<Expression> above, List<Expression> below) {
    if (formula instanceof Expression.Apply apply
        && (apply.operator() == Operator.MULTIPLY || apply.operator() == Operator.DIVIDE)) {
      split(apply.operand(0), divides, above, below);
      split(apply.operand(1), divides ^ (apply.operator() == Operator.DIVIDE), above, below);
    } else {
      (divides ? below : above).add(formula);
    }
  }

  private static Expression product(
      List<Expression> above, List<Expression> below, Predicate<Expression> chosen) {
    Expression product =
        above.stream().filter(chosen).reduce(Operator.MULTIPLY::of).orElse(Expression.Constant.ONE);
    return below.stream().filter(chosen).reduce(product, Operator.DIVIDE::of);
  }

  private int place(LinkSum sum) {
    return places.computeIfAbsent(
        sum,
        unused -> {
          sums.add(sum);
          return sums.size() - 1;
        });
  }

  private Expression parameter(int sum) {
    return new Parameter(written.parameters().size() + sum);
  }
}
