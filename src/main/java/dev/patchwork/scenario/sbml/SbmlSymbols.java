package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.FormulaPrinter;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sbml.jsbml.ASTNode;
import org.sbml.jsbml.AssignmentRule;
import org.sbml.jsbml.Compartment;
import org.sbml.jsbml.FunctionDefinition;
import org.sbml.jsbml.InitialAssignment;
import org.sbml.jsbml.KineticLaw;
import org.sbml.jsbml.LocalParameter;
import org.sbml.jsbml.MathContainer;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.RateRule;
import org.sbml.jsbml.Reaction;
import org.sbml.jsbml.Rule;
import org.sbml.jsbml.SBase;
import org.sbml.jsbml.Species;
import org.sbml.jsbml.SpeciesReference;
import org.sbml.jsbml.Symbol;

/**
 * Turns a model's math into formulas in amounts and parameters, with functions, rules and reaction
 * rates written out. Where {@code atStart} is set, a formula is its value at time 0.
 */
final class SbmlSymbols {
  private static final int MAX_STEPS = 30_000;

  private final Model model;
  private final ConfigNode scenario;
  private final List<String> leaves = new ArrayList<>();
  private final Set<String> invented = new HashSet<>();
  private final Map<String, String> localNames = new HashMap<>();
  private final Map<String, AssignmentRule> rules = new HashMap<>();
  private final Map<String, RateRule> rates = new HashMap<>();
  private final Map<String, InitialAssignment> starts = new HashMap<>();
  private final Set<String> open = new HashSet<>();
  private int steps;
  private int depth;

  SbmlSymbols(Model model, ConfigNode scenario) {
    this.model = model;
    this.scenario = scenario;
    for (Rule rule : model.getListOfRules()) {
      if (rule instanceof RateRule rate) {
        rates.put(rate.getVariable(), rate);
      } else if (rule instanceof AssignmentRule value) {
        rules.put(value.getVariable(), value);
      }
    }
    model.getListOfInitialAssignments().forEach(start -> starts.put(start.getVariable(), start));
  }

  boolean hasRule(String id) {
    return rules.containsKey(id);
  }

  boolean hasRateRule(String id) {
    return rates.containsKey(id);
  }

  /** Whether it has a finite value at time 0, as far as that can be told without the others'. */
  boolean hasValue(Symbol symbol) {
    InitialAssignment start = starts.get(symbol.getId());
    return start == null
        ? symbol.isSetValue()
        : !start.isSetMath() || !isNotFinite(start.getMath());
  }

  /** The validator has written NaN and INF as divisions by 0. */
  private static boolean isNotFinite(ASTNode math) {
    return (math.getType() == ASTNode.Type.MINUS && math.getChildCount() == 1)
        ? isNotFinite(math.getChild(0))
        : (math.getType() == ASTNode.Type.DIVIDE
            && math.getChildCount() == 2
            && math.getChild(1).isNumber()
            && math.getChild(1).getReal() == 0);
  }

  /**
   * How fast a rate rule changes its variable, as an amount if that is a species: (c·V)' = c'·V +
   * c·V'.
   */
  Expression derivative(String id) throws SyntaxException {
    Expression change = amount(id, math(rates.get(id), false), false);
    if (model.getSBaseById(id) instanceof Species species && isConcentration(species)) {
      String compartment = species.getCompartment();
      if (hasRateRule(compartment)) {
        return Operator.ADD.of(
            change, Operator.MULTIPLY.of(symbol(id, false), derivative(compartment)));
      }
      if (symbol(compartment, false).anyLeaf(this::flows)) {
        throw new SyntaxException(
            "a rate rule for a concentration whose compartment changes by an assignment rule is not supported");
      }
    }
    return change;
  }

  private boolean flows(Expression leaf) {
    return leaf.readsTime()
        || (leaf instanceof Expression.Parameter p
            && (hasRateRule(leaves.get(p.index()))
                || model.getSBaseById(leaves.get(p.index())) instanceof Species));
  }

  boolean hasStart(String id) {
    return starts.containsKey(id);
  }

  /** Starts a new formula's budget, which stops definitions that expand without bound. */
  void reset() {
    steps = 0;
    depth = 0;
    open.clear();
  }

  String text(Expression formula, String time) {
    return FormulaPrinter.text(
        formula, leaf -> leaf instanceof Expression.Parameter p ? leaves.get(p.index()) : time);
  }

  /** A name like this one that neither the model nor the scenario's species use. */
  String invent(String wanted) {
    String name = wanted;
    while (model.getSBaseById(name) != null || !invented.add(name)) {
      name += "_";
    }
    return name;
  }

  String nameOf(Reaction reaction, LocalParameter parameter) {
    return localNames.computeIfAbsent(
        reaction.getId() + " " + parameter.getId(), key -> invent(key.replace(' ', '_')));
  }

  Expression math(@Nullable MathContainer container, boolean atStart) throws SyntaxException {
    return math(container, Map.of(), atStart);
  }

  Expression rate(Reaction reaction, boolean atStart) throws SyntaxException {
    if (!reaction.isSetKineticLaw()) {
      throw new SyntaxException("the reaction '" + reaction.getId() + "' has no kineticLaw");
    }
    KineticLaw law = reaction.getKineticLaw();
    Map<String, Expression> locals = new HashMap<>();
    for (LocalParameter local : law.getListOfLocalParameters()) {
      locals.put(local.getId(), parameter(nameOf(reaction, local), local.isSetValue()));
    }
    return math(law, locals, atStart);
  }

  /** What a symbol's own math gives, as an amount if it is a species. */
  Expression amount(String id, Expression value, boolean atStart) throws SyntaxException {
    return model.getSBaseById(id) instanceof Species species && isConcentration(species)
        ? Operator.MULTIPLY.of(value, symbol(species.getCompartment(), atStart))
        : value;
  }

  /** A species' amount at time 0, as the model gives it. */
  Expression initialAmount(Species species) throws SyntaxException {
    String id = species.getId();
    if (hasStart(id)) {
      return amount(id, math(starts.get(id), true), true);
    }
    if (species.isSetInitialConcentration()) {
      Expression size = symbol(species.getCompartment(), true);
      return Operator.MULTIPLY.of(new Constant(species.getInitialConcentration()), size);
    }
    if (!species.isSetInitialAmount()) {
      throw new SyntaxException(
          "'" + id + "' has no initial amount, or only NaN or INF; give it one with initial." + id);
    }
    return new Constant(species.getInitialAmount());
  }

  Expression initialValue(Symbol symbol) throws SyntaxException {
    if (!hasValue(symbol)) {
      throw new SyntaxException(
          "'"
              + symbol.getId()
              + "' has no finite value or size; give it one with initial."
              + symbol.getId());
    }
    return hasStart(symbol.getId())
        ? math(starts.get(symbol.getId()), true)
        : new Constant(symbol.getValue());
  }

  boolean isConcentration(Species species) {
    Compartment compartment = model.getCompartment(species.getCompartment());
    boolean point =
        compartment != null
            && compartment.isSetSpatialDimensions()
            && compartment.getSpatialDimensions() == 0;
    return !species.getHasOnlySubstanceUnits() && !point;
  }

  private Expression math(
      @Nullable MathContainer container, Map<String, Expression> locals, boolean atStart)
      throws SyntaxException {
    if (container == null || !container.isSetMath()) {
      throw new SyntaxException("<math> is missing");
    }
    return convert(container.getMath(), locals, atStart);
  }

  private Expression convert(ASTNode node, Map<String, Expression> locals, boolean atStart)
      throws SyntaxException {
    if (++steps > MAX_STEPS || ++depth > FormulaParser.MAX_DEPTH) {
      throw new SyntaxException(
          "its functions and rules expand past the limit on a formula's size");
    }
    List<Expression> operands = new ArrayList<>();
    for (ASTNode child : node.getChildren()) {
      operands.add(convert(child, locals, atStart));
    }
    Expression result =
        switch (node.getType()) {
          case REAL, NAME_AVOGADRO -> new Constant(node.getReal());
          case INTEGER -> new Constant(node.getInteger());
          case NAME_TIME -> atStart ? Constant.ZERO : Expression.Place.TIME;
          case NAME ->
              locals.containsKey(node.getName())
                  ? locals.get(node.getName())
                  : symbol(node.getName(), atStart);
          case FUNCTION -> call(node.getName(), operands, atStart);
          default -> MathMl.apply(node.getType(), operands);
        };
    FormulaParser.checkSize(result);
    depth--;
    return result;
  }

  private Expression call(String name, List<Expression> arguments, boolean atStart)
      throws SyntaxException {
    FunctionDefinition function = model.getFunctionDefinition(name);
    if (function == null || !function.isSetMath() || function.getBody() == null) {
      throw new SyntaxException("the function '" + name + "' is not defined");
    }
    if (function.getArgumentCount() != arguments.size()) {
      throw new SyntaxException(name + " takes " + function.getArgumentCount() + " arguments");
    }
    Map<String, Expression> bound = new HashMap<>();
    for (int i = 0; i < arguments.size(); i++) {
      bound.put(function.getArgument(i).getName(), arguments.get(i));
    }
    enter(name);
    Expression body = convert(function.getBody(), bound, atStart);
    open.remove(name);
    return body;
  }

  /** What an id means in math. */
  Expression symbol(String id, boolean atStart) throws SyntaxException {
    enter(id);
    SBase named = model.getSBaseById(id);
    Expression meaning;
    if (hasRule(id)) {
      meaning = math(rules.get(id), atStart);
    } else if (named instanceof Species species) {
      meaning = species(species, atStart);
    } else if (named instanceof Symbol symbol && hasRateRule(id)) {
      ConfigNode given = scenario.get("initial").get(id);
      meaning = !atStart ? leaf(id) : given.present() ? given(given) : initialValue(symbol);
    } else if (named instanceof Symbol symbol) {
      meaning = parameter(id, hasValue(symbol));
    } else if (named instanceof Reaction reaction) {
      meaning = rate(reaction, atStart);
    } else if (named instanceof SpeciesReference reference) {
      meaning = new Constant(reference.getStoichiometry());
    } else {
      throw new SyntaxException(NameSuggestions.unknown("symbol", id, ids()));
    }
    open.remove(id);
    return meaning;
  }

  Set<String> ids() {
    return Stream.of(
            model.getListOfSpecies(), model.getListOfParameters(), model.getListOfCompartments())
        .flatMap(List::stream)
        .map(Symbol::getId)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private Expression species(Species species, boolean atStart) throws SyntaxException {
    ConfigNode given = scenario.get("initial").get(species.getId());
    Expression amount;
    if (!atStart) {
      amount = leaf(species.getId());
    } else {
      amount = given.present() ? given(given) : initialAmount(species);
    }
    return isConcentration(species)
        ? Operator.DIVIDE.of(amount, symbol(species.getCompartment(), atStart))
        : amount;
  }

  private Expression given(ConfigNode start) throws SyntaxException {
    return FormulaParser.parse(start.text("0"), this::leaf);
  }

  private Expression parameter(String name, boolean hasValue) throws SyntaxException {
    if (!hasValue && !scenario.get("parameters").get(name).present()) {
      throw new SyntaxException(
          "'"
              + name
              + "' has no value or size, or only NaN or INF; give it one with parameters."
              + name);
    }
    return leaf(name);
  }

  /** A leaf that prints as this name. */
  private Expression leaf(String name) {
    leaves.add(name);
    return new Expression.Parameter(leaves.size() - 1);
  }

  private void enter(String id) throws SyntaxException {
    if (!open.add(id)) {
      throw new SyntaxException("'" + id + "' is defined through itself");
    }
  }
}
