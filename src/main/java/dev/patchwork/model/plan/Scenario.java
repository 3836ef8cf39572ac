package dev.patchwork.model.plan;

import dev.patchwork.model.Definition;
import dev.patchwork.model.EngineSettings;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.PopulationModel;
import dev.patchwork.model.space.Space;
import dev.patchwork.model.time.TimeAxis;
import java.util.List;
import java.util.function.Consumer;

/**
 * A checked scenario.
 *
 * @param name the file's name without its extension
 */
public record Scenario(
    String name,
    String description,
    TimeAxis timeAxis,
    Model model,
    List<Definition> outcomes,
    Sweep sweep,
    RunSettings run,
    OutputSettings output,
    EngineSettings engine,
    ScenarioSource source,
    ReadingNotes reading) {
  /** The name of the outcome of a replicate that has met none. */
  public static final String UNDECIDED = "undecided";

  /** Such as "seconds", or empty. */
  public String timeUnit() {
    return timeAxis.unitName();
  }

  public List<String> sweptNames() {
    return sweep.axes().stream().map(axis -> parameters().get(axis.parameter()).name()).toList();
  }

  /** The outcomes that users see; a replicate that meets none of them is undecided. */
  public List<String> outcomeNames() {
    return invasion().isEmpty()
        ? outcomes.stream().map(Definition::name).toList()
        : InvasionOutcome.of(this).stream().map(InvasionOutcome::label).toList();
  }

  public Scenario with(Model other) {
    return with(name, other, reading);
  }

  private Scenario with(String otherName, Model other, ReadingNotes notes) {
    return new Scenario(
        otherName,
        description,
        timeAxis,
        other,
        outcomes,
        sweep,
        run,
        output,
        engine,
        source,
        notes);
  }

  public Scenario with(ReadingNotes other) {
    return with(name, model, other);
  }

  public Scenario named(String other) {
    return with(other, model, reading);
  }

  /** With some parts of its model replaced. */
  public Scenario changed(Consumer<Model.Copy> change) {
    return with(model.with(change));
  }

  public List<Integer> invasion() {
    return model.types();
  }

  /** A value for each parameter at a sweep point; NaN for those that follow their definitions. */
  public double[] given(int point) {
    double[] given = model.undecided();
    double[] swept = sweep.at(point);
    for (int axis = 0; axis < swept.length; axis++) {
      given[sweep.axes().get(axis).parameter()] = swept[axis];
    }
    return given;
  }

  /** The model at a sweep point, with a typical value for whatever is drawn. */
  public PointModel at(int point) {
    return new PointModel(model, given(point));
  }

  public List<Definition> parameters() {
    return model.parameters();
  }

  public List<String> species() {
    return model.species();
  }

  public PopulationModel population() {
    return model.population();
  }

  public Space space() {
    return model.space();
  }

  public MethodTraits method() {
    return model.method();
  }

  public double until() {
    return model.until();
  }
}
