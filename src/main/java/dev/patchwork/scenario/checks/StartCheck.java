package dev.patchwork.scenario.checks;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.checks.StartStates.State;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.readers.ReaderContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Checks the values that a scenario's formulas take at time 0, reporting each key once. */
public final class StartCheck {
  private static final double DEFAULT_MAX_COUNT = 1e8;

  /** Allows for rounding where shares or counts are meant to fill their limit exactly. */
  private static final double SLACK = 1 + 1e-12;

  private static final String ON_TOTALS =
      "is judged on totals, so it cannot use '%s', which differs by patch or is set by an intervention, except inside total(...) or average(...)";

  private final Scenario scenario;
  private final ConfigNode root;
  private final Range range;
  private final List<RangeRequirement> requirements;
  private final Set<String> reported = new HashSet<>();
  private double maxCount = DEFAULT_MAX_COUNT;

  public StartCheck(Scenario scenario, ConfigNode root, ReaderContext context) {
    this.scenario = scenario;
    this.root = root;
    requirements = new ArrayList<>(context.requirements());
    range = context.counts();
  }

  /** Runs the checks, and returns the default of {@code run.max-count}. */
  public double run() {
    checkOutcomes();
    checkRules();
    checkFixed();
    StartStates states = new StartStates(scenario);
    if (states.count() > InputLimits.START_STATES) {
      throw root.get("sweep")
          .fatal("points times differing patches exceed the limit of " + InputLimits.START_STATES);
    }
    List<String> species = scenario.species();
    states.forEach(
        state -> {
          if (requirements.removeIf(requirement -> fails(requirement, state))) {
            root.origin().problems().throwIfAny();
          }
          checkCounts(state, species);
          checkMovement(state, species);
        });
    return scenario.method().wholeCounts() ? Math.min(maxCount, InputLimits.COUNT) : maxCount;
  }

  private void checkOutcomes() {
    PointModel pointModel = scenario.at(0);
    for (int i = 0; i < scenario.outcomes().size(); i++) {
      checkOnTotals(
          scenario.outcomes().get(i), root.get("outcomes").items().get(i).get("when"), pointModel);
    }
    for (Definition observable : scenario.model().readouts().observables()) {
      checkOnTotals(observable, root.get("observables").get(observable.name()), pointModel);
    }
  }

  /** A rule is applied once, so a parameter that it set would not follow the environment. */
  private void checkRules() {
    for (int i = 0; i < scenario.model().initial().rules().size(); i++) {
      InitialState.Rule rule = scenario.model().initial().rules().get(i);
      if (rule.assignments().stream()
          .anyMatch(
              set ->
                  set.target() instanceof Expression.Parameter
                      && (scenario.model().readsEnvironment(set.value())
                          || scenario.model().readsEnvironment(rule.where())))) {
        root.get("patches")
            .items()
            .get(i)
            .reject(
                "is applied once, at the start, so its parameters cannot follow the environment; set a factor here, and combine it with the environment in parameters or formulas");
      }
    }
  }

  private void checkOnTotals(Definition definition, ConfigNode at, PointModel pointModel) {
    refuse(
        new RangeRequirement(at, definition.formula(), Range.SHARED),
        pointModel::varies,
        ON_TOTALS);
  }

  private void checkFixed() {
    BitSet changing = StartStates.changing(scenario);
    PointModel pointModel = scenario.at(0);
    PointModel alone =
        scenario.model().forcing().environment().isEmpty()
            ? pointModel
            : scenario
                .changed(copy -> copy.forcing = scenario.model().forcing().onlySeries())
                .at(0);
    for (RangeRequirement requirement : requirements) {
      if (requirement.range() == Range.FIXED) {
        refuse(
            requirement,
            changing::get,
            "has one value for the whole run, so it cannot use '%s', which is swept, drawn, differs by patch or changes in the run; for a sweep, make a run for each value with --set");
      } else if (requirement.range() == Range.STEADY) {
        refuse(
            requirement,
            pointModel::varies,
            "is worked out once for each replicate, so it cannot use the parameter '%s', which differs by patch or changes in the run");
      } else if (requirement.range() == Range.SHARED) {
        refuse(requirement, alone::varies, ON_TOTALS);
      }
    }
    root.origin().problems().throwIfAny();
  }

  private void refuse(RangeRequirement requirement, IntPredicate parameters, String problem) {
    requirement
        .formula()
        .forEachLeaf(
            leaf -> {
              if (leaf instanceof Expression.Parameter p && parameters.test(p.index())) {
                requirement
                    .node()
                    .reject(problem.formatted(scenario.parameters().get(p.index()).name()));
              }
            });
  }

  private static boolean fails(RangeRequirement requirement, State state) {
    double value = state.of(requirement.formula());
    boolean fails = !requirement.range().holds(value);
    if (fails) {
      requirement
          .node()
          .reject(
              requirement.range().complaint(value, state.where())
                  + (Double.isNaN(value)
                          && requirement.formula() instanceof Expression.Parameter p
                          && state
                              .pointModel()
                              .model()
                              .parameters()
                              .get(p.index())
                              .formula()
                              .draws()
                      ? "; a distribution has impossible arguments"
                      : ""));
    }
    return fails;
  }

  private void checkCounts(State state, List<String> species) {

    double total = 0;
    for (int i = 0; i < species.size(); i++) {
      double count = state.values()[i];
      total += count;
      maxCount = Math.max(maxCount, 10 * count);
      if (!range.holds(count) && reported.add("count " + i)) {
        countOrigin(state, i).reject(range.complaint(count, state.where()));
      } else if (count > scenario.model().numerics().maxCount() && reported.add("max-count")) {
        root.get("run")
            .get("max-count")
            .reject("is below the initial count of " + species.get(i) + state.where());
      }
    }
    if (scenario.population() instanceof Lottery lottery) {
      double territories = state.of(lottery.territories());
      maxCount = Math.max(maxCount, territories);
      boolean whole = scenario.method().wholeCounts();
      boolean over =
          whole ? Math.rint(total) > Math.rint(territories) : total > territories * SLACK;
      if (over && reported.add("territories")) {
        root.get("initial")
            .reject(
                NumberText.exact(total)
                    + " adults are more than the "
                    + NumberText.exact(territories)
                    + " of lottery.territories"
                    + state.where());
      }
    }
  }

  /** The last rule that sets a count in this patch, or else the {@code initial} block. */
  private ConfigNode countOrigin(State state, int species) {
    String name = scenario.species().get(species);
    ConfigNode origin = root.get("initial").get(name);
    for (int i = 0; i < scenario.model().initial().rules().size(); i++) {
      ConfigNode given = root.get("patches").items().get(i).get("initial").get(name);
      if (given.present() && state.of(scenario.model().initial().rules().get(i).where()) != 0) {
        origin = given;
      }
    }
    return origin;
  }

  private void checkMovement(State state, List<String> species) {
    for (int i = 0; i < species.size() && scenario.population() instanceof Lottery; i++) {
      double share = state.leaving(i);
      if (share > SLACK && reported.add("movement " + i)) {
        ConfigNode movement = root.get("movement");
        (movement.isBlock() ? movement.get(species.get(i)) : movement)
            .reject(
                "the shares sent to all neighbours must add up to at most 1, not "
                    + NumberText.rounded(share, 6)
                    + state.where());
      }
    }
  }
}
