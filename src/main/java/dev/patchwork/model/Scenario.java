package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.ArrayList;
import java.util.List;

/**
 * A checked scenario.
 *
 * @param name the file's name without its extension
 * @param timeUnit such as "seconds", or empty
 * @param parameters each after all those that its definition uses
 * @param movement a rate for each species, per individual and neighbour; zero if it stays
 * @param invasion the species that invade each other, or empty
 */
public record Scenario(
    String name,
    String description,
    String timeUnit,
    List<Definition> parameters,
    PopulationModel population,
    Space space,
    List<Expression> movement,
    InitialState initial,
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

  public Scenario named(String other) {
    return with(other, reading);
  }

  public Scenario with(ReadingNotes other) {
    return with(name, other);
  }

  private Scenario with(String otherName, ReadingNotes otherReading) {
    return new Scenario(
        otherName,
        description,
        timeUnit,
        parameters,
        population,
        space,
        movement,
        initial,
        interventions,
        outcomes,
        invasion,
        sweep,
        run,
        output,
        engine,
        readouts,
        source,
        otherReading);
  }

  /** The times first + k·interval, for two of this scenario's times. */
  public RegularTimes ticks(double first, double interval) {
    return reading.decimalTimes()
        ? RegularTimes.inDecimal(first, interval)
        : new RegularTimes(first, interval);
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
}
