package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.Definition;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.scenario.checks.StartStates;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.sbml.SbmlModel;
import dev.patchwork.scenario.sbml.SimultaneousEventRewriter;
import dev.patchwork.scenario.sbml.TimeThresholds;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Turns SBML events into interventions, once the parameters have their values. */
public final class SbmlEvents {
  private final SbmlModel sbml;
  private final ReaderContext context;
  private final NameScope scope;
  private final List<Definition> parameters;
  private final double[] values;
  private final TreeSet<Double> ticks = new TreeSet<>();

  /** The list of parameters gains those that simultaneous events need. */
  public SbmlEvents(SbmlModel sbml, ReaderContext context, List<Definition> parameters) {
    this.sbml = sbml;
    this.context = context;
    this.parameters = parameters;
    scope = context.scope();
    values = context.numbers().values();
  }

  public List<Intervention> read(InterventionReader reader) {
    List<Intervention> events = new ArrayList<>();
    if (sbml.events().size() > InputLimits.INTERVENTIONS) {
      throw sbml.root()
          .get("sbml")
          .fatal("has more than the limit of " + InputLimits.INTERVENTIONS + " events");
    }

    List<SimultaneousEventRewriter.Translated> translated = new ArrayList<>();
    for (SbmlModel.Event event : sbml.events()) {
      Expression condition = scope.formula(event.trigger(), Sees.EVERYTHING);
      Set<Expression> changes = new HashSet<>();
      List<Assignment> set = holding(reader.set(event.set()), changes);
      translated.add(
          new SimultaneousEventRewriter.Translated(
              event, condition, trigger(event, condition), set, changes));
    }
    SimultaneousEventRewriter simultaneity =
        new SimultaneousEventRewriter(
            translated, ticks, context.method().isRateEquations(), this::newParameter);
    for (SimultaneousEventRewriter.Translated one : translated) {
      events.add(intervention(one.event().name(), one.trigger(), simultaneity.set(events.size())));
    }
    if (!ticks.isEmpty()) {
      List<Assignment> tick = List.of(new Assignment(clock(), Place.TIME));
      events.add(0, intervention(sbml.clock(), new Intervention.At(List.copyOf(ticks)), tick));
    }
    return events;
  }

  private static Intervention intervention(
      String name, Intervention.Trigger trigger, List<Assignment> set) {
    return new Intervention(
        name, trigger, Expression.Constant.ONE, set, List.of(), Optional.empty());
  }

  private Expression clock() {
    return Objects.requireNonNull(scope.parameters().get(sbml.clock()));
  }

  private Expression newParameter(String wanted, Expression value) {
    String name = wanted;
    while (sbml.ids().contains(name) || scope.parameters().containsKey(name)) {
      name += "_";
    }
    parameters.add(new Definition(name, value));
    return new Parameter(parameters.size() - 1);
  }

  private Intervention.Trigger trigger(SbmlModel.Event event, Expression condition) {
    try {
      TimeThresholds thresholds = TimeThresholds.of(condition);
      Set<Double> changes = changes(thresholds, event.trigger());
      if (thresholds.values().isEmpty() || thresholds.watchesState()) {
        ticks.addAll(changes);
        Expression clocked = condition.mapLeaves(leaf -> leaf == Place.TIME ? clock() : leaf);
        return new Intervention.When(
            clocked, event.atStart() ? Intervention.AtStart.FIRST : Intervention.AtStart.NOTHING);
      }
      List<Double> times = new ArrayList<>();
      boolean held = !event.atStart();
      changes.add(0.0);
      for (double time : changes) {
        boolean holds = valueAt(condition, time) != 0;
        if (holds && !held) {
          times.add(time);
        }
        held = holds;
      }
      return new Intervention.At(List.copyOf(times));
    } catch (SyntaxException e) {
      throw event.trigger().fatal(e.reason());
    }
  }

  /** A comparison with time can change at its threshold and at the first instant after it. */
  private Set<Double> changes(TimeThresholds thresholds, ConfigNode at) {
    TreeSet<Double> changes = new TreeSet<>();
    for (Expression threshold : thresholds.values()) {
      if (threshold.anyLeaf(leaf -> leaf instanceof Expression.Slot)) {
        at.reject("comparing time with a species is not supported");
      }
      context.require(at, threshold, RangeRequirement.Range.FIXED);
      double time = valueAt(threshold, 0) + 0.0;
      if (time >= 0 && Double.isFinite(time)) {
        // The double next to 0 is too small a step for an integrator.
        changes.addAll(List.of(time, Math.max(Math.nextUp(time), InputLimits.SHORTEST_INTERVAL)));
      }
    }
    return changes;
  }

  private double valueAt(Expression formula, double time) {
    return formula.evaluate(leaf -> leaf instanceof Parameter p ? values[p.index()] : time);
  }

  /**
   * A parameter follows those in its definition, but an initial assignment must stay as it was.
   *
   * @param changes gains all that the assignments change
   */
  private List<Assignment> holding(List<Assignment> set, Set<Expression> changes) {
    List<Assignment> all = new ArrayList<>(set);
    BitSet changed = new BitSet();
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = new Parameter(i);
      if (set.stream().anyMatch(assignment -> assignment.target().equals(parameter))) {
        changed.set(i);
      } else if (StartStates.uses(parameters.get(i).formula(), changed)) {
        if (sbml.computed().contains(parameters.get(i).name())) {
          all.add(new Assignment(parameter, parameter));
        } else {
          changed.set(i);
        }
      }
    }
    set.forEach(assignment -> changes.add(assignment.target()));
    changed.stream().forEach(i -> changes.add(new Parameter(i)));
    return List.copyOf(all);
  }
}
