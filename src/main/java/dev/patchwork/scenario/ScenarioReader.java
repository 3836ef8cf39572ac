package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.Definition;
import dev.patchwork.model.EngineSettings;
import dev.patchwork.model.Family;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Jump;
import dev.patchwork.model.Model;
import dev.patchwork.model.Numerics;
import dev.patchwork.model.PopulationModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Readouts;
import dev.patchwork.model.interventions.Environment;
import dev.patchwork.model.interventions.Forcing;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.ExperimentPlan;
import dev.patchwork.model.plan.OutputSettings;
import dev.patchwork.model.plan.ReadingNotes;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.model.plan.Sweep;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.checks.StartCheck;
import dev.patchwork.scenario.formulas.FormulaOrder;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.ParameterFormulas;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.formulas.TimeReader;
import dev.patchwork.scenario.formulas.UnitConversion;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.readers.EnvironmentReader;
import dev.patchwork.scenario.readers.ExperimentPlanReader;
import dev.patchwork.scenario.readers.FormulaReader;
import dev.patchwork.scenario.readers.InitialReader;
import dev.patchwork.scenario.readers.IntendedCount;
import dev.patchwork.scenario.readers.InterventionReader;
import dev.patchwork.scenario.readers.LotteryReader;
import dev.patchwork.scenario.readers.OdeMaxCount;
import dev.patchwork.scenario.readers.ParameterReader;
import dev.patchwork.scenario.readers.ReactionReader;
import dev.patchwork.scenario.readers.ReaderContext;
import dev.patchwork.scenario.readers.SbmlEvents;
import dev.patchwork.scenario.readers.SeriesReader;
import dev.patchwork.scenario.readers.SettingsReader;
import dev.patchwork.scenario.readers.SweepReader;
import dev.patchwork.scenario.readers.TimedFiles;
import dev.patchwork.scenario.readers.TransferReader;
import dev.patchwork.scenario.sbml.ReversibleReactions;
import dev.patchwork.scenario.sbml.SbmlModel;
import dev.patchwork.scenario.space.LandscapeCompletion;
import dev.patchwork.scenario.space.NeighbourCompletion;
import dev.patchwork.scenario.space.SpaceKeys;
import dev.patchwork.scenario.space.SpaceReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns a scenario's tree into the model, block by block. */
final class ScenarioReader {
  private final ConfigNode root;
  private final SbmlModel sbml;
  private final StoredInputs attachments;
  private final TimedFiles timed;
  private final boolean lottery;
  private final NameScope scope;
  private final EnvironmentReader environment;
  private final ParameterReader definitions;

  /** The parameters and formulas, each after those that it uses. */
  private final List<String> order;

  private final ReaderContext context;
  private final SpaceKeys spaceKeys;
  private final boolean readsOutflow;
  private final SpaceReader spaceReader;

  ScenarioReader(SbmlModel sbml, StoredInputs attachments, TimedFiles timed) {
    this.timed = timed;
    this.sbml = sbml;
    this.attachments = attachments;
    root = sbml.root();
    lottery = root.get("lottery").present();
    List<String> species = species(root, lottery);
    environment = new EnvironmentReader(root.get("environment"));
    spaceKeys = SpaceKeys.of(root);
    Set<String> taken = new HashSet<>(species);
    taken.addAll(environment.species());
    taken.addAll(sbml.derived().keySet());
    Stream.of("parameters", "draws", "formulas", "series", "observables")
        .forEach(block -> taken.addAll(root.get(block).entries().keySet()));
    Map<String, ConfigNode> fromFiles = spaceKeys.parameters();
    fromFiles.keySet().removeAll(taken);
    readsOutflow =
        spaceKeys.words().contains(SpaceKeys.OUTFLOW)
            && !taken.contains(SpaceKeys.OUTFLOW)
            && fromFiles.putIfAbsent(SpaceKeys.OUTFLOW, root.get("space")) == null;
    taken.addAll(fromFiles.keySet());
    definitions = new ParameterReader(root, environment.starts(), fromFiles);
    Map<String, ConfigNode> parameters = definitions.nodes();
    Map<String, ConfigNode> named = new LinkedHashMap<>(parameters);
    root.get("formulas").entries().forEach(named::putIfAbsent);
    order = FormulaOrder.sorted(named);
    if (root.get("formulas").present()) {
      root.origin().problems().throwIfAny();
    }
    scope =
        new NameScope(
            species,
            order.stream().filter(parameters::containsKey).toList(),
            UnitConversion.of(timed.calendars.axis(), lottery));
    scope.announceEnvironment(environment.species());
    scope.announceConverted(timed.converted);
    List<RangeRequirement> requirements = new ArrayList<>();
    ParameterFormulas numbers = new ParameterFormulas(scope, requirements);
    context =
        new ReaderContext(
            scope,
            new TimeReader(timed.calendars.axis(), lottery, numbers),
            numbers,
            SettingsReader.method(root.get("run").get("method"), lottery),
            !sbml.integrated().isEmpty(),
            requirements);
    spaceReader =
        new SpaceReader(spaceKeys, context, attachments, fromFiles.keySet(), taken::contains);
  }

  private static List<String> species(ConfigNode root, boolean lottery) {
    ConfigNode list = lottery ? root.get("lottery").get("types") : root.get("species");
    List<ConfigNode> items = list.items(InputLimits.SPECIES);
    if (items.isEmpty()) {
      throw list.fatal(
          lottery
              ? "needs at least one type"
              : "is missing; a scenario needs species, a lottery or sbml");
    }
    return NameRules.species(
        lottery ? items.stream().map(type -> type.get("name")).toList() : items);
  }

  /** The checked scenario; {@code isNew} tells the parameters that only an override defines. */
  Scenario read(String name, Predicate<String> isNew, List<Family> families) {
    SeriesReader series = new SeriesReader(root.get("series"), context, timed);
    List<Definition> derived = derived();
    List<Definition> formulas = FormulaReader.formulas(root, order, scope);
    List<Definition> parameters =
        new ArrayList<>(definitions.read(context, !sbml.derived().isEmpty()));
    PopulationModel population = population(derived);
    SpaceReader.Result landscape = spaceReader.read();
    Space space = landscape.space();
    List<Expression> movement = movement(root.get("movement"));
    InitialState initial = new InitialReader(context).read(root, landscape.table());
    List<Definition> observables = FormulaReader.observables(root.get("observables"), scope);
    List<Definition> outcomes = outcomes();
    List<Integer> invasion = invasion(root.get("invasion"));
    boolean decides = !outcomes.isEmpty() || root.get("invasion").present();
    ExperimentPlan plan = ExperimentPlanReader.read(root, context, outcomes);
    Numerics numerics = SettingsReader.numerics(root.get("run"), context, decides);
    double until = numerics.until();
    RunSettings run = SettingsReader.run(root.get("run"), context.times(), until, decides, plan);
    List<Intervention> interventions = interventions(parameters, until);
    Forcing forcing = forcing(series, space, population, until);

    Sweep sweep = SweepReader.read(root.get("sweep"), attachments.designed(), scope, population);
    limitTrials(sweep, invasion);
    OutputSettings output = SettingsReader.output(root.get("output"), context, until, plan, space);
    EngineSettings engine = SettingsReader.engine(root.get("engine"));
    String description = root.get("description").text("");
    scope.space().checkQuoted(space, landscape.landscape());
    rejectMisspelt(isNew);
    root.origin().problems().throwIfAny();
    ScenarioSource source = attachments.source();
    Readouts readouts =
        new Readouts(
            formulas,
            observables,
            patchTerms(movement, space, plan, population, forcing),
            families);
    Model model =
        new Model(
            List.copyOf(parameters),
            population,
            space,
            withOutflow(landscape.landscape()),
            Optional.empty(),
            movement,
            initial,
            forcing,
            interventions,
            invasion,
            readouts,
            numerics);
    Scenario scenario =
        new Scenario(
            name,
            description,
            context.times().axis(),
            model,
            outcomes,
            sweep,
            run,
            output,
            engine,
            source,
            ReadingNotes.NONE);

    return completed(
        NeighbourCompletion.of(
            LandscapeCompletion.of(scenario, spaceKeys, root.get("parameters")), root, context));
  }

  private List<Expression> patchTerms(
      List<Expression> movement,
      Space space,
      ExperimentPlan plan,
      PopulationModel population,
      Forcing forcing) {
    Stream<Jump> jumps =
        plan.rare().stream()
            .flatMap(rare -> Jump.of(population, forcing, movement, space).stream());
    return Stream.concat(scope.patchTerms().all().stream(), jumps.map(Jump::rate)).toList();
  }

  private Forcing forcing(
      SeriesReader series, Space space, PopulationModel population, double until) {
    Optional<Environment> shared = environment.read(context);
    return new Forcing(
        series.read(root.get("run").get("until"), until),
        shared,
        timed.transfers.map(
            file ->
                new TransferReader(file, context, space, population).read(timed.calendars, until)));
  }

  private void limitTrials(Sweep sweep, List<Integer> invasion) {
    long pairs = invasion.size() * (invasion.size() - 1L);
    if (sweep.points() * pairs > InputLimits.TRIALS) {
      throw root.get("invasion")
          .get("types")
          .fatal(
              "give %d pairs at each of %d sweep points, which is more than the limit of %d trials"
                  .formatted(pairs, sweep.points(), InputLimits.TRIALS));
    }
  }

  private Landscape withOutflow(Landscape landscape) {
    return readsOutflow
        ? landscape.with(
            List.copyOf(scope.parameters().keySet()).indexOf(SpaceKeys.OUTFLOW),
            Landscape.Measure.OUTFLOW)
        : landscape;
  }

  /** Checked at time 0, and with the defaults that follow from the model. */
  private Scenario completed(Scenario scenario) {
    Numerics run = scenario.model().numerics();
    Algorithm algorithm = SettingsReader.algorithmFor(scenario, root.get("run"));
    context.requirements().addAll(scope.sharedOnTotals());
    ExperimentPlanReader.checkInvasion(scenario, root.get("invasion"));
    double start = new StartCheck(scenario, root, context).run();
    scope.slips.run(scenario, root);
    root.origin().problems().throwIfAny();
    double maxCount =
        Double.isFinite(run.maxCount())
            ? run.maxCount()
            : run.method().isRateEquations()
                ? Math.max(start, OdeMaxCount.of(scenario))
                : Math.max(start, IntendedCount.of(scenario));
    return scenario.changed(copy -> copy.numerics = run.with(run.method(), algorithm, maxCount));
  }

  /** An override that adds a parameter which nothing uses has most likely misspelt one. */
  private void rejectMisspelt(Predicate<String> isNew) {
    Set<String> names = scope.parameters().keySet();
    for (String name : names) {
      if (isNew.test(name) && !scope.isUsed(name)) {
        List<String> known = names.stream().filter(isNew.negate()).toList();
        root.get("parameters").get(name).reject(NameSuggestions.unknown("parameter", name, known));
      }
    }
  }

  private PopulationModel population(List<Definition> derived) {
    if (!lottery) {
      ReactionReader reader = new ReactionReader(context);
      List<Reaction> reactions = reader.read(root.get("reactions"));
      if (root.get("sbml").present()) {
        boolean noisy = !context.method().isRateEquations() || root.get("invasion").present();
        reactions =
            new ReversibleReactions(sbml.reversible(), noisy)
                .separate(reactions, root.get("reactions").items());
      }
      boolean signed = root.get("sbml").present() && context.method().isRateEquations();
      return new ReactionNetwork(
          List.copyOf(scope.species().keySet()), reactions, derived, signed, reader.computed());
    }
    for (String key : List.of("species", "reactions")) {
      if (root.get(key).present()) {
        root.get(key).reject("cannot be combined with lottery, which takes its place");
      }
    }
    ConfigNode window = root.get("run").get("window");
    if (window.present() && context.times().instant(window) != 1) {
      window.reject("a lottery's window is always one generation");
    }
    return new LotteryReader(context).read(root.get("lottery"));
  }

  private List<Definition> derived() {
    List<Definition> derived = new ArrayList<>();
    if (!sbml.time().isEmpty()) {
      scope.defineFormula(sbml.time(), Expression.Place.TIME);
    }
    for (Map.Entry<String, ConfigNode> rule : sbml.derived().entrySet()) {
      NameRules.checkColumn(rule.getKey(), rule.getValue());
      derived.add(new Definition(rule.getKey(), scope.formula(rule.getValue(), Sees.RATE)));
    }
    derived.forEach(quantity -> scope.derive(quantity.name(), quantity.formula()));
    return List.copyOf(derived);
  }

  private List<Intervention> interventions(List<Definition> parameters, double until) {
    InterventionReader reader = new InterventionReader(context, until);
    List<Intervention> all = new ArrayList<>();
    if (!sbml.events().isEmpty()) {
      all.addAll(new SbmlEvents(sbml, context, parameters).read(reader));
    }
    all.addAll(reader.read(root.get("interventions")));
    return List.copyOf(all);
  }

  private List<Expression> movement(ConfigNode block) {
    Function<ConfigNode, Expression> rate =
        node -> context.formula(node, lottery ? Sees.RATE : Sees.RATE_ON_LINKS, Range.NOT_NEGATIVE);
    if (block.isBlock() || !block.present()) {
      return context.bySpecies(block, rate);
    }
    Expression all = rate.apply(block);
    return scope.species().keySet().stream()
        .map(name -> sbml.integrated().getOrDefault(name, true) ? all : Expression.Constant.ZERO)
        .toList();
  }

  private List<Definition> outcomes() {
    List<ConfigNode> items = root.get("outcomes").items(InputLimits.INTERVENTIONS);
    NameRules names = new NameRules(items);
    List<Definition> outcomes = new ArrayList<>();

    for (ConfigNode item : items) {
      ConfigNode when = item.get("when");
      String name = names.of(item, when.text(""));
      if (name.equals(Scenario.UNDECIDED)) {
        item.reject("the name 'undecided' is kept for replicates that meet no outcome");
      }
      outcomes.add(
          new Definition(
              name, scope.undefined().condition(scope.condition(when.required(), Sees.TOTALS))));
    }
    return List.copyOf(outcomes);
  }

  private List<Integer> invasion(ConfigNode block) {
    if (!block.present()) {
      return List.of();
    }
    if (!root.get("outcomes").items().isEmpty()) {
      block.reject("cannot be combined with outcomes: an invasion has its own, fixation and loss");
    }
    ConfigNode types = block.get("types");
    if (types.items().size() < 2) {
      types.reject("needs two or more species, as in [X, Y]");
    }
    List<Integer> indices = new ArrayList<>();
    for (String name : NameRules.species(types.items())) {
      scope.species(name, types).ifPresent(slot -> indices.add(((Expression.Slot) slot).index()));
    }
    return List.copyOf(indices);
  }
}
