package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.PartMemo;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionFlag;
import dev.patchwork.model.space.LinkRewriting;
import dev.patchwork.model.space.LinkWeights;
import dev.patchwork.model.space.Space;
import dev.patchwork.model.time.Series;
import dev.patchwork.model.time.TimeSlots;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.DoubleSupplier;

/**
 * A model with values for its parameters, such as those of one sweep point. They change only by
 * {@link ParameterValues#bind}.
 *
 * <p>A patch's state is {@link #width} doubles at an offset in an array: its counts, then the
 * parameters that vary by patch or in time, then the {@link InterventionFlag flags}, then any
 * {@link TimeSlots}.
 */
public final class PointModel {
  private Model model;
  private final ParameterValues values;
  private final ParameterSlots slots;
  private final int[] flags;
  private final int width;
  private final TimeSlots timeSlots;
  private final boolean startsAtRandom;
  private final OptionalLong replicateKey;
  private final double[] parameters;
  private final PartMemo<Expression> localised = new PartMemo<>();

  /** A parameter that is given as NaN follows its definition. */
  public PointModel(Model model, double[] given) {
    this(model, given, OptionalLong.empty());
  }

  /** With a key, {@link #initialise} draws what that replicate's patches do. */
  public PointModel(Model model, double[] given, OptionalLong replicateKey) {
    this.replicateKey = replicateKey;
    values = new ParameterValues(model.parameters(), given);
    parameters = values.values();
    this.model = model.at(parameters);
    model.computedNumbers().forEach(number -> values.assumeSame(number.formula()));
    startsAtRandom = model.hasDraws() || model.initial().draws();
    slots = new ParameterSlots(model);
    int next = slots.end();
    flags = new int[model.interventions().size()];
    for (int i = 0; i < flags.length; i++) {
      Intervention intervention = model.interventions().get(i);
      flags[i] =
          intervention.trigger() instanceof Intervention.When || changesInRun(intervention.where())
              ? next++
              : -1;
    }
    List<Series> series = model.forcing().series();
    timeSlots = new TimeSlots(next, model.readsTime() ? 1 + series.size() : 0, series);
    width = next + timeSlots.count();
    // Weights read the patches' parameters, and so need all of the above.
    if (model.landscape().weights().isPresent()) {
      LinkWeights weights = model.landscape().weights().get();
      Space weighted = weights.graph(this);
      this.model = this.model.with(copy -> copy.space = weighted);
      weights.parameters(model).stream().forEach(p -> values.assumeSame(new Parameter(p)));
    }
  }

  /** The same values, with the model in the form that the rate equations take. */
  public PointModel deterministic() {
    if (model.neighbourhood().isEmpty()) {
      return this;
    }
    Model limit = LinkRewriting.deterministic(model);
    int own = model.written().parameters().size();
    double[] given = new double[limit.parameters().size()];
    Arrays.setAll(given, p -> p < own ? values.given(p) : Double.NaN);
    return new PointModel(limit, given, replicateKey);
  }

  public Model model() {
    return model;
  }

  public ParameterValues values() {
    return values;
  }

  /**
   * The values in a patch that overrides none, which each binding overwrites. Callers do not change
   * the array.
   */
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
    for (int offset = 0; flags.length > 0 && offset < states.length; offset += width) {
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
    if (slots.end() == model.species().size() && timeSlots.count() == 0) {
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
            return model.forcing().series().get(series.index()).at(time);
          }
          if (leaf instanceof Expression.Named named) {
            return model.landscape().isNamed(model.space(), patch, named.name()) ? 1 : 0;
          }
          return switch ((Place) leaf) {
            case CHANCE -> seeds.getAsDouble();
            case TIME -> time;
            case PATCH -> patch;
            case ROW -> model.space().row(patch);
            case COLUMN -> model.space().column(patch);
            case LAYER -> model.space().layer(patch);
            case X -> model.space().x(patch);
            case Y -> model.space().y(patch);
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
      value = Double.isNaN(value) ? values.given(parameter) : value;
      Expression definition = model.parameters().get(parameter).formula();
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
    InitialState initial = model.initial();
    applyTable(Parameter.class, patch, state, offset);
    model
        .landscape()
        .measures()
        .forEach(
            (parameter, measure) ->
                state[offset + slots.override(parameter)] = measure.of(model.space(), patch));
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
      Intervention intervention = model.interventions().get(i);
      if (intervention.trigger() instanceof Intervention.When when) {
        boolean holds =
            when.atStart() == Intervention.AtStart.NOTHING
                && evaluate(when.condition(), patch, 0, state, offset) != 0;
        boolean applies = evaluate(intervention.where(), patch, 0, state, offset) != 0;
        state[offset + flags[i]] = InterventionFlag.of(applies, holds);
      } else if (flags[i] >= 0) {
        state[offset + flags[i]] = InterventionFlag.of(false, false);
      }
    }
  }

  private void applyTable(Class<?> targets, int patch, double[] state, int offset) {
    for (InitialState.Column column : model.initial().table()) {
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

  /** The observables at these totals. An undefined one is NaN. */
  public double[] observables(double time, double[] totals) {
    return model.readouts().observables().stream()
        .mapToDouble(observable -> evaluate(observable.formula(), 0, time, totals, 0))
        .map(value -> Double.isFinite(value) ? value : Double.NaN)
        .toArray();
  }
}
