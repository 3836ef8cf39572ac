package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.PartMemo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.DoubleSupplier;

/**
 * A scenario at one sweep point, and perhaps with one replicate's draws. Immutable.
 *
 * <p>A patch's state is {@link #width} doubles at an offset in an array: its counts, then the
 * parameters that vary by patch or in time, then the {@link InterventionFlag flags}, then any
 * {@link TimeSlots}.
 */
public final class SweepPointModel {

  private Scenario scenario;

  private final ParameterSlots slots;
  private final int[] flags;
  private final int width;
  private final TimeSlots timeSlots;
  private final boolean startsAtRandom;
  private final OptionalLong replicateKey;
  private final double[] parameters;
  private final double[] pinned;
  private final PartMemo<Expression> localised = new PartMemo<>();

  /** With the given parameters, by index, at fixed values in place of their definitions. */
  public SweepPointModel(Scenario scenario, Map<Integer, Double> fixed) {
    this(scenario, fixed, OptionalLong.empty());
  }

  private SweepPointModel(
      Scenario scenario, Map<Integer, Double> fixed, OptionalLong replicateKey) {
    this.replicateKey = replicateKey;
    pinned = new double[scenario.parameters().size()];
    Arrays.fill(pinned, Double.NaN);
    fixed.forEach((parameter, value) -> pinned[parameter] = value);
    parameters = pinned.clone();
    for (int i = 0; i < parameters.length; i++) {
      if (Double.isNaN(pinned[i])) {
        parameters[i] = valueOf(scenario.parameters().get(i));
      }
    }
    this.scenario = scenario.at(parameters);
    startsAtRandom = replicateKey.isPresent() || scenario.initial().draws();
    slots = new ParameterSlots(scenario);
    int next = slots.end();
    flags = new int[scenario.interventions().size()];
    for (int i = 0; i < flags.length; i++) {
      Intervention intervention = scenario.interventions().get(i);
      flags[i] =
          intervention.trigger() instanceof Intervention.When || changesInRun(intervention.where())
              ? next++
              : -1;
    }
    List<Series> series = scenario.forcing().series();
    timeSlots = new TimeSlots(next, scenario.readsTime() ? 1 + series.size() : 0, series);
    width = next + timeSlots.count();
    // Weights read the patches' parameters, and so need all of the above.
    if (scenario.landscape().weights().isPresent()) {
      Space weighted = scenario.landscape().weights().get().graph(this);
      this.scenario = this.scenario.with(copy -> copy.space = weighted);
    }
  }

  private double valueOf(Definition parameter) {
    DoubleSupplier seeds =
        replicateKey.isPresent() && parameter.formula().draws()
            ? ReplicateDraws.parameter(replicateKey.getAsLong(), parameter.name())
            : ReplicateDraws.typical(parameter.name());
    double value =
        parameter
            .formula()
            .evaluate(
                leaf -> leaf instanceof Parameter p ? parameters[p.index()] : seeds.getAsDouble());
    if (replicateKey.isPresent() && !Double.isFinite(value)) {
      throw new RunFailure(
          "with this replicate's draws, the parameter "
              + parameter.name()
              + " is "
              + NumberText.exact(value));
    }
    return value;
  }

  /** With a typical value for whatever is drawn. */
  public static SweepPointModel at(Scenario scenario, int point) {
    return at(scenario, point, OptionalLong.empty());
  }

  /** With the draws of the replicate that has this key. */
  public static SweepPointModel at(Scenario scenario, int point, OptionalLong replicateKey) {
    Map<Integer, Double> fixed = new HashMap<>();
    double[] values = scenario.sweep().at(point);
    for (int axis = 0; axis < values.length; axis++) {
      fixed.put(scenario.sweep().axes().get(axis).parameter(), values[axis]);
    }
    return new SweepPointModel(scenario, fixed, replicateKey);
  }

  /** The same sweep point and draws, with the model in the form that the rate equations take. */
  public SweepPointModel deterministic() {
    if (scenario.neighbourhood().isEmpty()) {
      return this;
    }
    Map<Integer, Double> fixed = new HashMap<>();
    scenario
        .sweep()
        .axes()
        .forEach(axis -> fixed.put(axis.parameter(), parameters[axis.parameter()]));
    return new SweepPointModel(LinkRewriting.deterministic(scenario), fixed, replicateKey);
  }

  public Scenario scenario() {
    return scenario;
  }

  /** The values in a patch that overrides none. Callers do not change the array. */
  public double[] parameters() {
    return parameters;
  }

  public int width() {
    return width;
  }

  /** Whether a patch's start may differ from the one that was checked before the run. */
  public boolean startsAtRandom() {
    return startsAtRandom;
  }

  public TimeSlots timeSlots() {
    return timeSlots;
  }

  /** Whether a parameter can differ between patches or change during a run. */
  public boolean varies(int parameter) {
    return slots.value(parameter) >= 0;
  }

  /** Whether a formula reads a parameter that an intervention or the environment can change. */
  public boolean changesInRun(Expression formula) {
    return formula.anyLeaf(leaf -> leaf instanceof Parameter p && slots.changesInRun(p.index()));
  }

  /** Adds the interventions that a patch's flags show to have fired. */
  public void addFired(double[] state, int offset, BitSet fired) {
    for (int i = 0; i < flags.length; i++) {
      if (flags[i] >= 0 && InterventionFlag.hasFired(state[offset + flags[i]])) {
        fired.set(i);
      }
    }
  }

  /** Likewise for patches that follow each other without a gap. */
  public void addFired(double[] states, BitSet fired) {
    for (int offset = 0; offset < states.length; offset += width) {
      addFired(states, offset, fired);
    }
  }

  /**
   * The slot of an intervention's flag, or −1 for a timed one whose {@code where} stays as it is.
   */
  public int flag(int intervention) {
    return flags[intervention];
  }

  /**
   * The formula with the time, the series and the parameters that vary read from the patch's slots.
   */
  public synchronized Expression localise(Expression formula) {
    if (slots.end() == scenario.species().size() && timeSlots.count() == 0) {
      return formula;
    }
    if (formula instanceof Expression.Apply apply) {
      return localised.get(apply, unused -> apply.map(this::localise));
    }
    if (formula.readsTime()) {
      return timeSlots.of(formula);
    }
    return formula instanceof Parameter p && varies(p.index())
        ? new Slot(slots.value(p.index()))
        : formula;
  }

  /** Interprets any of the scenario's formulas in a patch. */
  public double evaluate(Expression formula, int patch, double time, double[] state, int offset) {
    return evaluate(formula, patch, time, state, offset, ReplicateDraws.TYPICAL);
  }

  /** With the seeds for its draws. */
  public double evaluate(
      Expression formula,
      int patch,
      double time,
      double[] state,
      int offset,
      DoubleSupplier seeds) {
    if (formula instanceof Expression.Constant constant) {
      return constant.value();
    }
    return formula.evaluate(
        leaf -> {
          if (leaf instanceof Slot slot) {
            return state[offset + slot.index()];
          }
          if (leaf instanceof Parameter p) {
            int slot = slots.value(p.index());
            return slot < 0 ? parameters[p.index()] : state[offset + slot];
          }
          if (leaf instanceof Expression.SeriesValue series) {
            return scenario.forcing().series().get(series.index()).at(time);
          }
          if (leaf instanceof Expression.Named named) {
            return scenario.landscape().isNamed(scenario.space(), patch, named.name()) ? 1 : 0;
          }
          return switch ((Place) leaf) {
            case CHANCE -> seeds.getAsDouble();
            case TIME -> time;
            case PATCH -> patch;
            case ROW -> scenario.space().row(patch);
            case COLUMN -> scenario.space().column(patch);
            case LAYER -> scenario.space().layer(patch);
            case X -> scenario.space().x(patch);
            case Y -> scenario.space().y(patch);
          };
        });
  }

  /** Sets a count, or a parameter that varies. {@link #derive} must follow the latter. */
  public void assign(Expression target, double value, double[] state, int offset) {
    if (target instanceof Parameter p) {
      state[offset + slots.override(p.index())] = value;
    } else {
      state[offset + ((Slot) target).index()] = value;
    }
  }

  /** Recomputes the parameters that are defined through others and not themselves set. */
  public void derive(double[] state, int offset) {
    for (int parameter : slots.dependent()) {
      int override = slots.override(parameter);
      double value = override < 0 ? Double.NaN : state[offset + override];
      value = Double.isNaN(value) ? pinned[parameter] : value;
      Expression definition = scenario.parameters().get(parameter).formula();
      state[offset + slots.value(parameter)] =
          Double.isNaN(value) ? evaluate(definition, 0, 0, state, offset) : value;
    }
  }

  /** Writes a patch's state at time 0. Counts are as the formulas give them, not rounded. */
  public void initialise(int patch, double[] state, int offset) {
    initialise(
        patch,
        state,
        offset,
        replicateKey.isPresent()
            ? ReplicateDraws.start(replicateKey.getAsLong(), patch)
            : ReplicateDraws.TYPICAL);
  }

  /** With the seeds for its draws. */
  public void initialise(int patch, double[] state, int offset, DoubleSupplier seeds) {
    timeSlots.write(0, state, offset);
    slots.reset(parameters, state, offset);
    InitialState initial = scenario.initial();
    applyTable(Parameter.class, patch, state, offset);
    scenario
        .landscape()
        .measures()
        .forEach(
            (parameter, measure) ->
                state[offset + slots.override(parameter)] = measure.of(scenario.space(), patch));
    derive(state, offset);
    List<InitialState.Rule> met = new ArrayList<>();
    for (InitialState.Rule rule : initial.rules()) {
      if (evaluate(rule.where(), patch, 0, state, offset, seeds) != 0) {
        met.add(rule);
        applyRule(Parameter.class, rule, patch, state, offset, seeds);
        derive(state, offset);
      }
    }
    for (int species = 0; species < initial.counts().size(); species++) {
      state[offset + species] =
          evaluate(initial.counts().get(species), patch, 0, state, offset, seeds);
    }
    applyTable(Slot.class, patch, state, offset);
    for (InitialState.Rule rule : met) {
      applyRule(Slot.class, rule, patch, state, offset, seeds);
    }
    arm(patch, state, offset);
  }

  /** Sets the {@code when} flags for a patch's starting counts. */
  public void arm(int patch, double[] state, int offset) {
    for (int i = 0; i < flags.length; i++) {
      Intervention intervention = scenario.interventions().get(i);
      if (intervention.trigger() instanceof Intervention.When when) {
        boolean holds = !when.atStart() && evaluate(when.condition(), patch, 0, state, offset) != 0;
        boolean applies = evaluate(intervention.where(), patch, 0, state, offset) != 0;
        state[offset + flags[i]] = InterventionFlag.of(applies, holds);
      } else if (flags[i] >= 0) {
        state[offset + flags[i]] = InterventionFlag.of(false, false);
      }
    }
  }

  private void applyTable(Class<?> targets, int patch, double[] state, int offset) {
    for (InitialState.Column column : scenario.initial().table()) {
      if (targets.isInstance(column.target()) && !Double.isNaN(column.values()[patch])) {
        assign(column.target(), column.values()[patch], state, offset);
      }
    }
  }

  private void applyRule(
      Class<?> targets,
      InitialState.Rule rule,
      int patch,
      double[] state,
      int offset,
      DoubleSupplier seeds) {
    double[] before = Arrays.copyOfRange(state, offset, offset + width);
    for (Assignment assignment : rule.assignments()) {
      if (targets.isInstance(assignment.target())) {
        double value = evaluate(assignment.value(), patch, 0, before, 0, seeds);
        // A parameter of NaN would follow its definition, so an undefined draw must not pass for
        // one.
        assign(
            assignment.target(),
            Double.isNaN(value) && assignment.value().draws() ? Double.POSITIVE_INFINITY : value,
            state,
            offset);
      }
    }
  }
}
