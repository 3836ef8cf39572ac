package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputProblems;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ValueOrigin;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.xml.stream.XMLStreamException;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.AssignmentRule;
import org.sbml.jsbml.Event;
import org.sbml.jsbml.EventAssignment;
import org.sbml.jsbml.ExplicitRule;
import org.sbml.jsbml.InitialAssignment;
import org.sbml.jsbml.LocalParameter;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.RateRule;
import org.sbml.jsbml.Reaction;
import org.sbml.jsbml.Rule;
import org.sbml.jsbml.SBase;
import org.sbml.jsbml.Species;
import org.sbml.jsbml.Symbol;
import org.sbml.jsbml.Trigger;
import org.sbml.jsbml.xml.stax.SBMLReader;

/** Reads an SBML file into a scenario, whose own parameters and initial counts win. */
public final class SbmlReader {
  private final Model model;
  private final ConfigNode scenario;
  private final SbmlSymbols symbols;
  private final SbmlConfigNodes values;
  private final String clock;
  private final Map<String, ConfigNode> parameters = new LinkedHashMap<>();
  private final Set<String> computed = new HashSet<>();

  private SbmlReader(Model model, ConfigNode scenario, String label) {
    this.model = model;
    this.scenario = scenario;
    symbols = new SbmlSymbols(model, scenario);
    values = new SbmlConfigNodes(label, scenario.origin(), symbols, symbols.invent("sbml_time"));
    clock = symbols.invent("sbml_clock");
  }

  public static SbmlModel read(InputFile file, ConfigNode scenario) {
    InputProblems problems = scenario.origin().problems();
    for (String key : List.of("species", "reactions", "lottery")) {
      if (scenario.get(key).present()) {
        scenario.get(key).reject("cannot be combined with sbml, which takes its place");
      }
    }
    Model model = parse(SbmlValidator.copy(file, problems), file.label(), problems);
    if (model == null
        || (model.getSpeciesCount() == 0
            && model.getListOfRules().stream().noneMatch(Rule::isRate))) {
      throw problems.fatal(file.label() + ": has no model with species");
    }
    SbmlModel translated = new SbmlReader(model, scenario, file.label()).translate();
    problems.throwIfAny();
    return translated;
  }

  /** One at a time, because JSBML's parsers share state. */
  private static synchronized @Nullable Model parse(
      String xml, String label, InputProblems problems) {
    // Its warnings repeat ours, and its debug messages throw on valid models.
    Logger.getLogger("org.sbml").setLevel(Level.OFF);
    try {
      return new SBMLReader().readSBMLFromString(xml).getModel();
    } catch (XMLStreamException | RuntimeException e) {
      throw problems.fatal(label + ": is not valid SBML: " + e.getMessage());
    }
  }

  private SbmlModel translate() {
    checkTargets();
    model.getListOfCompartments().forEach(this::parameter);
    model.getListOfParameters().forEach(this::parameter);
    model.getListOfReactions().forEach(this::localParameters);
    List<SbmlModel.Event> events = new ArrayList<>();
    model.getListOfEvents().forEach(event -> events.add(event(event, events.size())));
    Set<String> ids = symbols.ids();
    ids.addAll(parameters.keySet());
    parameters.putAll(scenario.get("parameters").entries());

    List<ConfigNode> species = new ArrayList<>();
    Map<String, ConfigNode> initial = new LinkedHashMap<>(scenario.get("initial").entries());
    for (Species one : model.getListOfSpecies()) {
      if (!symbols.hasRule(one.getId())) {
        species.add(values.text(one, one.getId()));
        initial.computeIfAbsent(
            one.getId(), id -> values.formula(one, () -> symbols.initialAmount(one)));
      }
    }
    SbmlReactions translator = new SbmlReactions(model, symbols, values);
    List<ConfigNode> reactions =
        new ArrayList<>(model.getListOfReactions().stream().map(translator::translate).toList());
    Map<String, Boolean> integrated = new LinkedHashMap<>();
    for (Rule rule : model.getListOfRules()) {
      if (rule instanceof RateRule rate
          && model.getSBaseById(rate.getVariable()) instanceof Symbol variable) {
        integrated.put(variable.getId(), variable instanceof Species);
        reactions.add(translator.translate(rate, scenario.get("run").get("method").is("ode")));
        if (!(variable instanceof Species)) {
          species.add(values.text(variable, variable.getId()));
          initial.computeIfAbsent(
              variable.getId(),
              id -> values.formula(variable, () -> symbols.initialValue(variable)));
        }
      }
    }
    if (species.isEmpty()) {
      values.reject(model, "a model in which rules give every species is not supported");
    }
    ValueOrigin origin = values.text(model, "").origin();
    ConfigNode root =
        scenario
            .with("parameters", ConfigNode.ofBlock("parameters", origin, parameters))
            .with("initial", ConfigNode.ofBlock("initial", origin, initial))
            .with("species", ConfigNode.ofList("species", origin, species))
            .with("reactions", ConfigNode.ofList("reactions", origin, reactions));
    Set<String> reversible =
        model.getListOfReactions().stream()
            .filter(Reaction::getReversible)
            .map(Reaction::getId)
            .collect(Collectors.toSet());
    return new SbmlModel(
        root, derived(), events, reversible, computed, integrated, ids, values.time(), clock);
  }

  private void checkTargets() {
    Set<String> assigned = new HashSet<>();
    for (Rule rule : model.getListOfRules()) {
      checkTarget(rule, ((ExplicitRule) rule).getVariable(), assigned);
    }
    assigned.removeIf(symbols::hasRateRule);
    for (InitialAssignment start : model.getListOfInitialAssignments()) {
      checkTarget(start, start.getVariable(), assigned);
    }
  }

  private void checkTarget(SBase assignment, String id, Set<String> assigned) {
    if (!(model.getSBaseById(id) instanceof Symbol)) {
      values.reject(
          assignment,
          "'"
              + id
              + "' is no species, parameter or compartment (a variable stoichiometry is not supported)");
    } else if (!assigned.add(id)) {
      values.reject(assignment, "'" + id + "' is assigned twice");
    }
  }

  private void parameter(Symbol symbol) {
    String id = symbol.getId();
    if (symbols.hasRateRule(id) && scenario.get("parameters").get(id).present()) {
      scenario
          .get("parameters")
          .get(id)
          .reject("changes by a rate rule; give its start with initial." + id);
    }
    if (symbols.hasRule(id)
        || symbols.hasRateRule(id)
        || scenario.get("parameters").get(id).present()) {
      return;
    }
    if (symbols.hasValue(symbol)) {
      parameters.put(id, values.formula(symbol, () -> symbols.initialValue(symbol)));
      computed.add(id);
    }
  }

  private void localParameters(Reaction reaction) {
    if (reaction.isSetKineticLaw()) {
      for (LocalParameter local : reaction.getKineticLaw().getListOfLocalParameters()) {
        if (local.isSetValue()) {
          parameters.put(
              symbols.nameOf(reaction, local),
              values.text(local, NumberText.exact(local.getValue())));
        }
      }
    }
  }

  private Map<String, ConfigNode> derived() {
    Map<String, ConfigNode> derived = new LinkedHashMap<>();
    for (Rule rule : model.getListOfRules()) {
      if (!(rule instanceof AssignmentRule assignment)) {
        continue;
      }
      String id = assignment.getVariable();
      derived.put(
          id, values.formula(rule, () -> symbols.amount(id, symbols.symbol(id, false), false)));
      if (parameters.containsKey(id)) {
        parameters.get(id).reject("is computed by an assignment rule and cannot be changed");
      }
    }
    return derived;
  }

  private SbmlModel.Event event(Event event, int index) {
    Trigger trigger = event.getTrigger();
    Map<String, ConfigNode> set = new LinkedHashMap<>();
    Set<String> assigned = new HashSet<>();
    for (EventAssignment assignment : event.getListOfEventAssignments()) {
      String id = assignment.getVariable();
      checkTarget(assignment, id, assigned);
      set.put(
          id,
          values.formula(
              assignment, () -> symbols.amount(id, symbols.math(assignment, false), false)));
    }
    for (String id : assigned) {
      if (model.getSBaseById(id) instanceof Species species
          && symbols.isConcentration(species)
          && assigned.contains(species.getCompartment())) {
        values.reject(event, "setting both a concentration and its compartment is not supported");
      }
    }
    boolean level3 = model.getLevel() == 3 && trigger != null;
    return new SbmlModel.Event(
        event.isSetId() ? event.getId() : "event " + (index + 1),
        values.formula(event, () -> condition(event)),
        values.block(event, set),
        level3 && trigger.isSetInitialValue() && !trigger.getInitialValue(),
        !event.isSetUseValuesFromTriggerTime() || event.getUseValuesFromTriggerTime(),
        !level3 || !trigger.isSetPersistent() || trigger.getPersistent());
  }

  private Expression condition(Event event) throws SyntaxException {
    Expression condition = symbols.math(event.getTrigger(), false);
    TimeThresholds thresholds = TimeThresholds.of(condition);
    if (thresholds.watchesState() && !thresholds.values().isEmpty()) {
      parameters.put(clock, values.text(event, "0"));
    }
    return condition;
  }
}
