package dev.patchwork.scenario.description;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputProblems;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Family;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.ComputedTimes;
import dev.patchwork.model.interventions.Environment;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.Transfers;
import dev.patchwork.model.plan.IndexedEntry;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.RunCalendar;
import dev.patchwork.model.time.Series;
import dev.patchwork.scenario.checks.StartStates;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The model as understood, in plain lines of text. */
public final class ModelDescription {
  private static final int LISTED = 12;

  private final Scenario scenario;
  private final Model model;
  private final List<String> species;
  private final List<IndexedEntry> indexed;
  private final boolean all;
  private final FormulaText formulas;
  private final List<String> lines = new ArrayList<>();

  private ModelDescription(Scenario scenario, boolean all) {
    indexed = all ? List.of() : scenario.reading().indexed();
    this.all = all;
    formulas = new FormulaText(scenario);

    this.scenario = scenario;
    model = scenario.model();
    species = scenario.species();
  }

  /** Headings start in the first column, and the lines under them are indented. */
  public static List<String> of(Scenario scenario) {
    return of(scenario, false);
  }

  /** With {@code all}, what was written with indices is written out. */
  public static List<String> of(Scenario scenario, boolean all) {
    ModelDescription description =
        new ModelDescription(scenario.with(scenario.model().written()), all);
    description.describe();
    return description.lines.stream().map(InputProblems::printable).toList();
  }

  private void describe() {
    section("Parameters", parameters());
    section("Series", model.forcing().series().stream().map(this::series).toList());
    model
        .forcing()
        .environment()
        .ifPresent(
            shared ->
                section(
                    "Environment, shared by all patches",
                    shared.network().reactions().stream()
                        .map(reaction -> environmentReaction(shared, reaction))
                        .toList()));
    section("Formulas", definitions("formulas", model.readouts().formulas()));
    if (scenario.population() instanceof ReactionNetwork network) {
      lines.add("Species: " + String.join(", ", speciesAndFamilies()));
      section("Reactions", listed("reactions", network.reactions(), this::reaction));
      section("Derived", definitions("", network.derived()));
    } else if (scenario.population() instanceof Lottery lottery) {
      section("Lottery", lottery(lottery));
    }
    lines.addAll(SpaceDescription.of(scenario));
    section("Movement, per individual and neighbour", movement());
    section("Initial", initial());
    section("Interventions", listed("interventions", model.interventions(), this::intervention));
    model
        .forcing()
        .transfers()
        .map(Transfers::times)
        .filter(times -> times.length > 0)
        .ifPresent(
            times ->
                lines.add(
                    "Transfers: "
                        + times.length
                        + " rows, from time "
                        + NumberText.exact(times[0])
                        + " to "
                        + time(times[times.length - 1])));
    section("Observables, on totals", definitions("observables", model.readouts().observables()));
    section(
        "Outcomes, on totals",
        listed("outcomes", scenario.outcomes(), o -> o.name() + ": when " + text(o.formula())));
    if (!scenario.invasion().isEmpty()) {
      lines.add(
          "Invasion: each of " + joined(scenario.invasion(), species::get) + " into each other");
    }
    section("Sweep, " + scenario.sweep().points() + " points", sweep());
    RunCalendar calendar = scenario.timeAxis().calendar();
    if (calendar != null) {
      lines.add("Calendar: time 0 is " + calendar.start().text());
    }
    lines.add("Run: " + RunDescription.of(scenario, this::time));
    if (!indexed.isEmpty()) {
      lines.add("What has indices is shown as written; patchwork check --all writes it out.");
    }
  }

  private void section(String heading, List<String> items) {
    if (!items.isEmpty()) {
      lines.add(heading + ":");
      items.forEach(item -> lines.add("  " + item));
    }
  }

  private List<String> parameters() {
    PointModel pointModel = scenario.at(0);
    BitSet changing = StartStates.changing(scenario);
    List<String> swept = scenario.sweptNames();
    return entries(
        "parameters",
        scenario.parameters().size(),
        i -> scenario.parameters().get(i).name(),
        index -> {
          Definition parameter = scenario.parameters().get(index);
          String line = parameter.name() + " = " + text(parameter.formula());
          if (model.forcing().environmentParameters().contains(index)) {
            return line + " at first (the environment)";
          }
          if (model.initial().range(new Expression.Parameter(index)).isPresent()) {
            return parameter.name()
                + " is from the file: "
                + model.initial().range(new Expression.Parameter(index)).get();
          }
          if (model.landscape().measures().containsKey(index)) {
            return parameter.name()
                + " is the sum of the weights that "
                + (model.landscape().isOutflow(new Expression.Parameter(index))
                    ? "leave a patch"
                    : "lead from a patch over the edge");
          }
          if (parameter.formula().draws()) {
            line += " (drawn for each replicate)";
          } else if (swept.contains(parameter.name())) {
            line = parameter.name() + " is swept";
          } else if (!(parameter.formula() instanceof Expression.Constant)
              && ((swept.isEmpty() && !model.hasDraws()) || !changing.get(index))) {
            line += " = " + NumberText.rounded(pointModel.parameters()[index], 10);
          }
          return pointModel.varies(index) ? line + " (varies by patch or time)" : line;
        });
  }

  private String series(Series series) {
    double[] range = new double[2];
    double last = series.start(series.size() - 1);
    series.bounds(series.start(0), last, range, 0);
    return "%s: %d rows from time %s to %s, values %s to %s, %s%s"
        .formatted(
            series.name(),
            series.size(),
            NumberText.rounded(series.start(0), 10),
            time(NumberText.snapped(last)),
            NumberText.exact(range[0]),
            NumberText.exact(range[1]),
            series.steps() ? "in steps" : "linear between them",
            Double.isFinite(series.period()) ? ", repeated every " + time(series.period()) : "");
  }

  private String environmentReaction(Environment shared, Reaction reaction) {
    return reaction.equation()
        + "  at  "
        + text(
            reaction
                .propensity()
                .mapLeaves(
                    leaf ->
                        leaf instanceof Expression.Slot slot
                            ? new Expression.Parameter(shared.parameters().get(slot.index()))
                            : leaf));
  }

  private String reaction(Reaction reaction) {
    boolean ode = scenario.method().isRateEquations();
    String name = reaction.name().equals(reaction.equation()) ? "" : reaction.name() + ": ";
    return name
        + reaction.equation()
        + "  at  "
        + text(ode ? reaction.limit() : reaction.propensity())
        + (reaction.across().isPresent() ? ", on each link" : "");
  }

  private List<String> definitions(String block, List<Definition> definitions) {
    return entries(
        block,
        definitions.size(),
        i -> definitions.get(i).name(),
        i -> definitions.get(i).name() + " = " + formulas.text(definitions.get(i).formula(), true));
  }

  private <T> List<String> listed(String block, List<T> items, Function<T, String> line) {
    return entries(block, items.size(), Integer::toString, i -> line.apply(items.get(i)));
  }

  private List<String> entries(
      String block, int count, IntFunction<String> key, IntFunction<String> line) {
    return IndexedLines.of(indexed, block, count, key, line);
  }

  private List<String> speciesAndFamilies() {
    List<String> names = new ArrayList<>(species);
    List<Family> families = all ? List.of() : model.readouts().families();
    for (int i = families.size() - 1; i >= 0; i--) {
      Family family = families.get(i);
      List<String> members = names.subList(family.first(), family.first() + family.size());
      String range = members.get(0) + " to " + members.get(family.size() - 1);
      members.clear();
      members.add(family.name() + " (" + family.size() + ": " + range + ")");
    }
    return names;
  }

  private List<String> lottery(Lottery lottery) {
    List<String> items = new ArrayList<>();
    items.add("territories per patch: " + text(lottery.territories()));
    boolean scattered = lottery.propagules() == Lottery.Propagules.SCATTERED;
    items.add(
        "propagules: " + (scattered ? "scattered, m = b * n * U / T" : "targeted, m = b * n"));
    items.add("juvenile mortality: " + (lottery.juvenileMortality() ? "yes" : "no"));
    items.addAll(
        listed(
            "types",
            lottery.types(),
            type ->
                type.name()
                    + ": b = "
                    + text(type.b())
                    + ", c = "
                    + text(type.c())
                    + ", d = "
                    + text(type.d())));
    if (lottery.mutation().isPresent()) {
      Lottery.Mutation mutation = lottery.mutation().get();
      new TreeMap<>(Map.of("b", mutation.b(), "c", mutation.c(), "d", mutation.d()))
          .forEach(
              (name, trait) -> {
                if (!trait.rate().equals(Expression.Constant.ZERO)) {
                  items.add(
                      name
                          + " mutates at rate "
                          + text(trait.rate())
                          + ", step "
                          + text(trait.step()));
                }
              });
    }
    return items;
  }

  private List<String> movement() {
    int[] movers = IntStream.range(0, species.size()).filter(i -> model.moves(i)).toArray();
    if (!indexed.isEmpty()
        && movers.length == species.size()
        && Set.copyOf(model.movement()).size() == 1) {
      return List.of("all: " + text(model.movement().get(0)));
    }
    return entries(
        "movement",
        movers.length,
        i -> species.get(movers[i]),
        i -> species.get(movers[i]) + ": " + text(model.movement().get(movers[i])));
  }

  private List<String> initial() {
    InitialState initial = model.initial();
    int[] given =
        IntStream.range(0, species.size())
            .filter(
                i -> indexed.isEmpty() || !initial.counts().get(i).equals(Expression.Constant.ZERO))
            .toArray();
    List<String> counts =
        new ArrayList<>(
            entries(
                "initial",
                given.length,
                i -> species.get(given[i]),
                i -> species.get(given[i]) + " = " + text(initial.counts().get(given[i]))));
    if (given.length < species.size()) {
      counts.add(given.length == 0 ? "nobody" : "all others 0");
    }
    List<String> items = new ArrayList<>(List.of("in every patch: " + String.join(", ", counts)));
    if (!initial.table().isEmpty()) {
      items.add("from the table: " + joined(initial.table(), column -> text(column.target())));
    }
    items.addAll(
        listed(
            "patches",
            initial.rules(),
            rule -> "where " + text(rule.where()) + ": " + assignments(rule.assignments())));
    return items;
  }

  private String intervention(Intervention intervention) {
    StringJoiner parts = new StringJoiner("; ", intervention.name() + ": ", "");
    if (intervention.computed().isPresent()) {
      ComputedTimes times = intervention.computed().get();
      String at = joined(times.at(), time -> text(time.formula()));
      parts.add(
          times
              .every()
              .map(every -> "every " + text(every.formula()) + (at.isEmpty() ? "" : " from " + at))
              .orElse("at " + at));
    } else if (intervention.trigger() instanceof Intervention.At at) {
      parts.add(at.times().isEmpty() ? "never" : "at " + numbers(at.times()));
    } else if (intervention.trigger() instanceof Intervention.Every every) {
      parts.add("every " + time(every.interval()) + " from " + time(every.first()));
    } else if (intervention.trigger() instanceof Intervention.When when) {
      parts.add(
          "when "
              + text(when.condition())
              + (when.atStart() != Intervention.AtStart.NOTHING
                  ? " is or turns true"
                  : " turns true"));
    }
    if (!intervention.where().equals(Expression.Constant.ONE)) {
      parts.add("where " + text(intervention.where()));
    }
    if (!intervention.set().isEmpty()) {
      parts.add("set " + assignments(intervention.set()));
    }
    if (!intervention.keep().isEmpty()) {
      parts.add("keep " + assignments(intervention.keep()));
    }
    return parts.toString();
  }

  private List<String> sweep() {
    return scenario.sweep().axes().stream()
        .map(
            axis ->
                text(new Expression.Parameter(axis.parameter()))
                    + " = "
                    + numbers(axis.values())
                    + (scenario.sweep().axes().indexOf(axis) < scenario.sweep().designed()
                        ? " (a column of the design)"
                        : ""))
        .toList();
  }

  private String time(double time) {
    return (NumberText.exact(time) + " " + scenario.timeUnit()).strip();
  }

  private static String numbers(List<Double> values) {
    if (values.size() <= LISTED) {
      return joined(values, NumberText::exact);
    }
    return numbers(values.subList(0, 3))
        + ", ..., "
        + NumberText.exact(values.get(values.size() - 1))
        + " ("
        + values.size()
        + " values)";
  }

  private String assignments(List<Assignment> assignments) {
    return joined(assignments, a -> text(a.target()) + " = " + text(a.value()));
  }

  private static <T> String joined(List<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining(", "));
  }

  private String text(Expression formula) {
    return formulas.text(formula, false);
  }
}
