package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.interventions.ComputedTimes;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.formulas.TimeReader;
import dev.patchwork.scenario.indices.EntryNames;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.TreeSet;

/** Reads {@code interventions}. */
public final class InterventionReader {
  private final ReaderContext context;
  private final NameScope scope;
  private final double until;

  public InterventionReader(ReaderContext context, double until) {
    this.context = context;
    this.until = until;
    scope = context.scope();
  }

  public List<Intervention> read(ConfigNode list) {
    List<ConfigNode> items = list.items(InputLimits.INTERVENTIONS);
    NameRules names = new NameRules(items);
    List<Intervention> interventions = new ArrayList<>();
    for (ConfigNode item : items) {
      String name = names.of(item, EntryNames.effect(item));
      Optional<ComputedTimes> computed = computedTimes(item);
      interventions.add(
          new Intervention(
              name,
              computed
                  .map(times -> times.trigger(context.numbers().values()))
                  .orElseGet(() -> trigger(item)),
              scope.condition(item.get("where"), Sees.PLACE),
              set(item.get("set")),
              context.assignments(
                  item.get("keep"),
                  scope::species,
                  (target, node) -> context.formula(node, Sees.EVERYTHING, Range.PROBABILITY)),
              computed));
    }
    return List.copyOf(interventions);
  }

  /**
   * The entries of {@code interventions}, by their index in the scenario, after any SBML events.
   */
  public static Map<Integer, ConfigNode> written(Scenario scenario, ConfigNode root) {
    List<ConfigNode> items = root.get("interventions").items();
    Map<Integer, ConfigNode> written = new TreeMap<>();
    for (int i = 0; i < items.size(); i++) {
      written.put(scenario.model().interventions().size() - items.size() + i, items.get(i));
    }
    return written;
  }

  List<Assignment> set(ConfigNode block) {
    return context.assignments(
        block,
        scope::speciesOrParameter,
        (target, node) ->
            context.formula(
                node,
                Sees.EVERYTHING_AND_CHANCE,
                target instanceof Expression.Slot ? context.counts() : Range.FINITE));
  }

  /** Empty unless a time is a formula. */
  private Optional<ComputedTimes> computedTimes(ConfigNode item) {
    TimeReader times = context.times();
    List<ConfigNode> at = item.get("at").items();
    ConfigNode every = item.get("every");
    if (item.get("when").present()
        || (every.present() && at.size() > 1)
        || !(times.isFormula(every) || at.stream().anyMatch(times::isFormula))) {
      return Optional.empty();
    }
    ComputedTimes computed =
        new ComputedTimes(
            at.stream().map(times::computed).toList(),
            every.present() ? Optional.of(times.computed(every)) : Optional.empty(),
            times.inGenerations(),
            Math.max(
                InputLimits.SHORTEST_INTERVAL,
                Double.isFinite(until) ? until / InputLimits.SAMPLES : 0));
    item.origin().problems().throwIfAny();
    return Optional.of(computed);
  }

  private Intervention.Trigger trigger(ConfigNode item) {
    ConfigNode at = item.get("at");
    ConfigNode every = item.get("every");
    ConfigNode when = item.get("when");
    if (when.present() == (at.present() || every.present())) {
      item.reject("needs either a time (at, every) or a condition (when)");
    }
    if (when.present()) {
      return new Intervention.When(
          scope.condition(when, Sees.COUNTS), Intervention.AtStart.IN_PLACE);
    }
    TreeSet<Double> times = new TreeSet<>();
    for (ConfigNode time : at.items()) {
      if (!times.add(context.times().instant(time))) {
        time.reject("repeats an earlier time");
      }
    }
    OptionalDouble interval = context.times().interval(every, until, InputLimits.SAMPLES);
    if (interval.isEmpty()) {
      return new Intervention.At(List.copyOf(times));
    }
    if (times.size() > 1) {
      at.reject("must be one time, the first, when every is given too");
    }
    double first = times.isEmpty() ? interval.getAsDouble() : times.first();
    return new Intervention.Every(first, interval.getAsDouble());
  }
}
