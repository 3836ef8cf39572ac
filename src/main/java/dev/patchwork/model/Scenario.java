package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A checked scenario.
 *
 * @param name the file's name without its extension
 * @param parameters each after all those that its definition uses
 * @param movement a rate for each species, per individual and neighbour; zero if it stays
 * @param invasion the species that invade each other, or empty
 */
public record Scenario(
    String name,
    String description,
    TimeAxis timeAxis,
    List<Definition> parameters,
    PopulationModel population,
    Space space,
    Landscape landscape,
    Optional<Neighbourhood> neighbourhood,
    List<Expression> movement,
    InitialState initial,
    Forcing forcing,
    List<Intervention> interventions,
    List<Definition> outcomes,
    List<Integer> invasion,
    Sweep sweep,
    RunSettings run,
    OutputSettings output,
    EngineSettings engine,
    Readouts readouts,
    ScenarioSource source,
    ReadingNotes reading) {
  /** The name of the outcome of a replicate that has met none. */
  public static final String UNDECIDED = "undecided";

  /** Such as "seconds", or empty. */
  public String timeUnit() {
    return timeAxis.unitName();
  }

  public Scenario named(String other) {
    return with(copy -> copy.name = other);
  }

  public Scenario with(ReadingNotes other) {
    return with(copy -> copy.reading = other);
  }

  /** A copy with some parts replaced. */
  public Scenario with(Consumer<ScenarioCopy> change) {
    ScenarioCopy copy = new ScenarioCopy(this);
    change.accept(copy);
    return copy.build();
  }

  /** With the times and coefficients that these parameters give. */
  Scenario at(double[] values) {
    Scenario result = this;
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

  /** With its primes and neighbours(...) as the user wrote them. */
  public Scenario written() {
    return neighbourhood
        .map(
            linked ->
                linked
                    .written()
                    .with(
                        copy -> {
                          copy.run = run;
                          copy.reading = reading;
                        }))
        .orElse(this);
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

  public List<String> sweptNames() {
    return sweep.axes().stream().map(axis -> parameters.get(axis.parameter()).name()).toList();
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

  /** The outcomes that users see; a replicate that meets none of them is undecided. */
  public List<String> outcomeNames() {
    return invasion.isEmpty()
        ? outcomes.stream().map(Definition::name).toList()
        : InvasionOutcome.of(this).stream().map(InvasionOutcome::label).toList();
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
}
