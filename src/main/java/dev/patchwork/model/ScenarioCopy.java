package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.Optional;

/** The parts of a {@link Scenario} that a copy can replace. */
public final class ScenarioCopy {
  private final Scenario original;
  public String name;
  public List<Definition> parameters;
  public PopulationModel population;
  public Space space;
  public Landscape landscape;
  public Optional<Neighbourhood> neighbourhood;
  public List<Expression> movement;
  public InitialState initial;
  public Forcing forcing;
  public List<Intervention> interventions;
  public List<Definition> outcomes;
  public List<Integer> invasion;
  public Sweep sweep;
  public RunSettings run;
  public Readouts readouts;
  public ReadingNotes reading;

  ScenarioCopy(Scenario original) {
    this.original = original;
    name = original.name();
    parameters = original.parameters();
    population = original.population();
    space = original.space();
    landscape = original.landscape();
    neighbourhood = original.neighbourhood();
    movement = original.movement();
    initial = original.initial();
    forcing = original.forcing();
    interventions = original.interventions();
    outcomes = original.outcomes();
    invasion = original.invasion();
    sweep = original.sweep();
    run = original.run();
    readouts = original.readouts();
    reading = original.reading();
  }

  Scenario build() {
    return new Scenario(
        name,
        original.description(),
        original.timeAxis(),
        parameters,
        population,
        space,
        landscape,
        neighbourhood,
        movement,
        initial,
        forcing,
        interventions,
        outcomes,
        invasion,
        sweep,
        run,
        original.output(),
        original.engine(),
        readouts,
        original.source(),
        reading);
  }
}
