package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.interventions.Forcing;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * All that decides what happens in patches. It knows nothing of replicates, outcomes, output or the
 * text that it was read from.
 *
 * @param parameters each after all those that its definition uses
 * @param movement a rate for each species, per individual and neighbour; zero if it stays
 * @param types the species that invade each other, or empty
 */
public record Model(
    List<Definition> parameters,
    PopulationModel population,
    Space space,
    Landscape landscape,
    Optional<Neighbourhood> neighbourhood,
    List<Expression> movement,
    InitialState initial,
    Forcing forcing,
    List<Intervention> interventions,
    List<Integer> types,
    Readouts readouts,
    Numerics numerics) {

  /** The parts that a copy can replace. */
  public final class Copy {
    public List<Definition> parameters = Model.this.parameters;
    public PopulationModel population = Model.this.population;
    public Space space = Model.this.space;
    public Landscape landscape = Model.this.landscape;
    public Optional<Neighbourhood> neighbourhood = Model.this.neighbourhood;
    public List<Expression> movement = Model.this.movement;
    public InitialState initial = Model.this.initial;
    public Forcing forcing = Model.this.forcing;
    public List<Intervention> interventions = Model.this.interventions;
    public List<Integer> types = Model.this.types;
    public Readouts readouts = Model.this.readouts;
    public Numerics numerics = Model.this.numerics;

    private Model build() {
      return new Model(
          parameters,
          population,
          space,
          landscape,
          neighbourhood,
          movement,
          initial,
          forcing,
          interventions,
          types,
          readouts,
          numerics);
    }
  }

  public Model with(Consumer<Copy> change) {
    Copy copy = new Copy();
    change.accept(copy);
    return copy.build();
  }

  /** With its primes and neighbours(...) as the user wrote them. */
  public Model written() {
    return neighbourhood
        .map(linked -> linked.written().with(copy -> copy.numerics = numerics))
        .orElse(this);
  }

  public MethodTraits method() {
    return numerics.method();
  }

  public double until() {
    return numerics.until();
  }

  /** With the times and coefficients that these parameters give. */
  Model at(double[] values) {
    Model result = this;
    if (population instanceof ReactionNetwork network && !network.computed().isEmpty()) {
      result = with(copy -> copy.population = network.at(values));
    }
    return interventions.stream().allMatch(i -> i.computed().isEmpty())
        ? result
        : result.with(
            copy -> copy.interventions = interventions.stream().map(i -> i.at(values)).toList());
  }

  /** Whether a rate, or one of a lottery's numbers, reads the time or a series. */
  public boolean readsTime() {
    return Stream.concat(population.formulas(), movement.stream()).anyMatch(Expression::readsTime);
  }

  /** Whether individuals move between patches, or patches read each other. */
  public boolean couplesPatches() {
    return space.patches() > 1
        && (neighbourhood.isPresent()
            || !movement.stream().allMatch(Expression.Constant.ZERO::equals));
  }

  public boolean movementReadsCounts() {
    return movement.stream().anyMatch(rate -> rate.anyLeaf(Expression.Slot.class::isInstance));
  }

  /** Whether a parameter is drawn for each replicate. */
  public boolean hasDraws() {
    return parameters.stream().anyMatch(parameter -> parameter.formula().draws());
  }

  /** What differs between times or replicates, in words, and so rules out a stationary state. */
  public Optional<String> variation() {
    if (readsTime()) {
      return Optional.of("the model changes with time");
    }
    if (forcing.transfers().isPresent()) {
      return Optional.of("individuals are transferred at set times");
    }
    if (forcing.environment().isPresent()) {
      return Optional.of("the environment changes at random");
    }
    return hasDraws() || initial.drawsParameters()
        ? Optional.of("parameters are drawn for each replicate")
        : Optional.empty();
  }

  public List<String> species() {
    return population.species();
  }

  /** The tables' value columns: the species, then the quantities derived from them. */
  public List<String> columns() {
    List<String> columns = new ArrayList<>(species());
    population.derived().forEach(quantity -> columns.add(quantity.name()));
    return columns;
  }

  /** Those of totals.csv: the {@link #columns}, then the observables. */
  public List<String> totalsColumns() {
    List<String> columns = columns();
    readouts.observables().forEach(observable -> columns.add(observable.name()));
    return columns;
  }

  /** The place of the first patch term among the {@link #measures}. */
  public int firstPatchTerm() {
    return species().size() + population.derived().size();
  }

  /** How many numbers of a patch are summed into totals: its columns, then its patch terms. */
  public int measures() {
    return firstPatchTerm() + readouts.patchTerms().size();
  }

  /** Whether a formula reads the environment, directly or through parameters. */
  public boolean readsEnvironment(Expression formula) {
    BitSet shared = new BitSet();
    forcing.environmentParameters().forEach(shared::set);
    Predicate<Expression> isShared =
        leaf -> leaf instanceof Expression.Parameter p && shared.get(p.index());
    for (int i = 0; i < parameters.size() && !shared.isEmpty(); i++) {
      shared.set(i, shared.get(i) || parameters.get(i).formula().anyLeaf(isShared));
    }
    return formula.anyLeaf(isShared);
  }

  /** Whether a species has a movement rate. */
  public boolean moves(int species) {
    return !movement().get(species).equals(Expression.Constant.ZERO);
  }

  /** Whether replicates can differ under a method without noise. */
  public boolean hasOutsideChance() {
    return forcing.environment().isPresent()
        || hasDraws()
        || initial.draws()
        || interventions.stream()
            .flatMap(i -> i.set().stream())
            .anyMatch(set -> set.value().draws());
  }

  /** The times and coefficients that are formulas. */
  Stream<ComputedNumber> computedNumbers() {
    return Stream.concat(
        population instanceof ReactionNetwork network
            ? network.computed().values().stream().flatMap(ReactionTemplate::coefficients)
            : Stream.empty(),
        interventions.stream()
            .flatMap(one -> one.computed().stream())
            .flatMap(times -> Stream.concat(times.at().stream(), times.every().stream())));
  }

  /** A value for each parameter that leaves it to its definition. */
  public double[] undecided() {
    double[] given = new double[parameters.size()];
    Arrays.fill(given, Double.NaN);
    return given;
  }
}
