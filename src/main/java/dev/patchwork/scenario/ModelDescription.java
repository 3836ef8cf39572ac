package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.FormulaPrinter;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Graph;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Intervention;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.RunSettings;
import dev.patchwork.model.Scenario;
import dev.patchwork.model.Space;
import dev.patchwork.model.SweepPointModel;
import dev.patchwork.scenario.input.InputProblems;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The model as understood, in plain lines of text. */
public final class ModelDescription {
  private static final int LISTED = 12;

  private final Scenario scenario;
  private final List<String> species;
  private final List<String> lines = new ArrayList<>();

  private ModelDescription(Scenario scenario) {
    this.scenario = scenario;
    species = scenario.species();
  }

  /** Headings start in the first column, and the lines under them are indented. */
  public static List<String> of(Scenario scenario) {
    ModelDescription description = new ModelDescription(scenario);
    description.describe();
    return description.lines.stream().map(InputProblems::printable).toList();
  }

  private void describe() {
    section("Parameters", parameters());
    if (scenario.population() instanceof ReactionNetwork network) {
      lines.add("Species: " + String.join(", ", species));
      section("Reactions", network.reactions().stream().map(this::reaction).toList());
      section("Derived", definitions(network.derived(), " = "));
    } else if (scenario.population() instanceof Lottery lottery) {
      section("Lottery", lottery(lottery));
    }
    lines.add("Space: " + space(scenario.space()));
    section("Movement, per individual and neighbour", movement());
    section("Initial", initial());
    section("Interventions", scenario.interventions().stream().map(this::intervention).toList());
    section("Outcomes, on totals", definitions(scenario.outcomes(), ": when "));
    if (!scenario.invasion().isEmpty()) {
      lines.add(
          "Invasion: each of " + joined(scenario.invasion(), species::get) + " into each other");
    }
    section("Sweep, " + scenario.sweep().points() + " points", sweep());
    lines.add("Run: " + run(scenario.run()));
  }

  private void section(String heading, List<String> items) {
    if (!items.isEmpty()) {
      lines.add(heading + ":");
      items.forEach(item -> lines.add("  " + item));
    }
  }

  private List<String> parameters() {
    SweepPointModel pointModel = SweepPointModel.at(scenario, 0);
    BitSet changing = StartStates.changing(scenario);
    List<String> swept = scenario.sweptNames();
    List<String> items = new ArrayList<>();
    for (Definition parameter : scenario.parameters()) {
      int index = items.size();
      String line = parameter.name() + " = " + text(parameter.formula());
      if (swept.contains(parameter.name())) {
        line = parameter.name() + " is swept";
      } else if (!(parameter.formula() instanceof Expression.Constant)
          && (swept.isEmpty() || !changing.get(index))) {
        line += " = " + NumberText.rounded(pointModel.parameters()[index], 10);
      }
      items.add(pointModel.varies(index) ? line + " (varies by patch or time)" : line);
    }
    return items;
  }

  private String reaction(Reaction reaction) {
    boolean ode = scenario.run().method() == Method.ODE;
    String name = reaction.name().equals(reaction.equation()) ? "" : reaction.name() + ": ";
    return name
        + reaction.equation()
        + "  at  "
        + text(ode ? reaction.limit() : reaction.propensity());
  }

  private List<String> definitions(List<Definition> definitions, String separator) {
    return definitions.stream().map(d -> d.name() + separator + text(d.formula())).toList();
  }

  private List<String> lottery(Lottery lottery) {
    List<String> items = new ArrayList<>();
    items.add("territories per patch: " + text(lottery.territories()));
    boolean scattered = lottery.propagules() == Lottery.Propagules.SCATTERED;
    items.add(
        "propagules: " + (scattered ? "scattered, m = b * n * U / T" : "targeted, m = b * n"));
    items.add("juvenile mortality: " + (lottery.juvenileMortality() ? "yes" : "no"));
    for (Lottery.Type type : lottery.types()) {
      items.add(
          type.name()
              + ": b = "
              + text(type.b())
              + ", c = "
              + text(type.c())
              + ", d = "
              + text(type.d()));
    }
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

  private static String space(Space space) {
    if (space instanceof Graph graph) {
      return "graph of "
          + graph.patches()
          + " patches and "
          + graph.targets().length
          + " one-way links";
    }
    if (!(space instanceof Lattice lattice)) {
      return "complete, " + space.patches() + " patches each linked to every other";
    }
    if (space.patches() == 1) {
      return "one well-mixed patch";
    }
    return lattice.shape().name().toLowerCase(Locale.ROOT)
        + " lattice, "
        + lattice.rows()
        + " x "
        + lattice.columns()
        + (lattice.layers() > 1 ? " x " + lattice.layers() : "")
        + (lattice.periodic() ? ", periodic, " : ", reflecting, ")
        + space.patches()
        + " patches";
  }

  private List<String> movement() {
    return IntStream.range(0, species.size())
        .filter(i -> !scenario.movement().get(i).equals(Expression.Constant.ZERO))
        .mapToObj(i -> species.get(i) + ": " + text(scenario.movement().get(i)))
        .toList();
  }

  private List<String> initial() {
    InitialState initial = scenario.initial();
    List<Assignment> counts =
        IntStream.range(0, species.size())
            .mapToObj(i -> new Assignment(new Expression.Slot(i), initial.counts().get(i)))
            .toList();
    List<String> items = new ArrayList<>(List.of("in every patch: " + assignments(counts)));
    if (!initial.table().isEmpty()) {
      items.add("from the table: " + joined(initial.table(), column -> text(column.target())));
    }
    for (InitialState.Rule rule : initial.rules()) {
      items.add("where " + text(rule.where()) + ": " + assignments(rule.assignments()));
    }
    return items;
  }

  private String intervention(Intervention intervention) {
    StringJoiner parts = new StringJoiner("; ", intervention.name() + ": ", "");
    if (intervention.trigger() instanceof Intervention.At at) {
      parts.add(at.times().isEmpty() ? "never" : "at " + numbers(at.times()));
    } else if (intervention.trigger() instanceof Intervention.Every every) {
      parts.add("every " + time(every.interval()) + " from " + time(every.first()));
    } else if (intervention.trigger() instanceof Intervention.When when) {
      parts.add(
          "when "
              + text(when.condition())
              + (when.atStart() ? " is or turns true" : " turns true"));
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
                text(new Expression.Parameter(axis.parameter())) + " = " + numbers(axis.values()))
        .toList();
  }

  private String run(RunSettings run) {
    StringJoiner parts = new StringJoiner(", ").add("method " + run.method().key());
    if (run.algorithm() != Algorithm.DIRECT) {
      parts.add("algorithm " + run.algorithm().key());
    }
    parts.add(Double.isFinite(run.until()) ? "until " + time(run.until()) : "until decided");
    run.every().ifPresent(every -> parts.add("sampled every " + time(every)));
    run.window().ifPresent(window -> parts.add("window " + time(window)));
    run.precision().ifPresent(width -> parts.add("precision " + NumberText.exact(width)));
    String cap = run.precision().isPresent() ? "at most " : "";
    parts.add(cap + run.replicates() + (run.replicates() == 1 ? " replicate" : " replicates"));
    return parts
        .add("seed " + run.seed())
        .add("max-count " + NumberText.exact(run.maxCount()))
        .toString();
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
    return FormulaPrinter.text(formula, this::name);
  }

  private String name(Expression leaf) {
    if (leaf instanceof Expression.Slot slot) {
      return species.get(slot.index());
    }
    return leaf instanceof Expression.Parameter parameter
        ? scenario.parameters().get(parameter.index()).name()
        : NameScope.name((Expression.Place) leaf);
  }
}
