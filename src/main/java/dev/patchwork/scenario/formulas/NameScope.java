package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Parameter;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.Definition;
import dev.patchwork.scenario.checks.SlipChecks;
import dev.patchwork.scenario.checks.StartStates;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The names that a scenario defines, and which of them each kind of formula may use. */
public final class NameScope {
  private static final List<Place> NAMED_PLACES =
      List.of(Place.TIME, Place.PATCH, Place.ROW, Place.COLUMN, Place.LAYER);

  private final Map<String, Expression> species = new LinkedHashMap<>();
  private final Map<String, Expression> parameters = new LinkedHashMap<>();
  private final Map<String, Expression> derived = new LinkedHashMap<>();
  private final Map<String, Expression> formulas = new LinkedHashMap<>();
  private final Map<String, Expression> observables = new LinkedHashMap<>();
  private final Map<String, Expression> series = new LinkedHashMap<>();

  /** The parameters that stand for the environment's species, and those defined through them. */
  private final Set<String> environment = new HashSet<>();

  private final BitSet shared = new BitSet();

  /** Those of them that are read beside totals, and where. */
  private final List<RangeRequirement> sharedOnTotals = new ArrayList<>();

  private final Set<String> observableNames = new HashSet<>();
  private final Set<Expression> guarded = Collections.newSetFromMap(new IdentityHashMap<>());
  private final PatchTerms patchTerms = new PatchTerms();
  private final ScopeRules rules;
  private final SpaceNames space = new SpaceNames();
  private long nodes;
  private final Set<String> used = new HashSet<>();

  /** The parameters that have a date or a unit, or follow from one that has. */
  private final BitSet converted = new BitSet();

  public final UnitConversion units;
  public final SlipChecks slips = new SlipChecks();

  public NameScope(List<String> speciesNames, List<String> parameterNames, UnitConversion units) {
    this.units = units;
    speciesNames.forEach(name -> species.put(name, new Slot(species.size())));
    parameterNames.forEach(name -> parameters.put(name, new Parameter(parameters.size())));
    patchTerms.beginAt(species.size());
    rules = new ScopeRules(speciesNames, patchTerms);
  }

  public SpaceNames space() {
    return space;
  }

  /** Makes a name stand for a formula. */
  public void derive(String name, Expression formula) {
    derived.put(name, formula);
    patchTerms.beginAt(species.size() + derived.size());
  }

  public void defineSeries(String name) {
    series.put(name, new Expression.SeriesValue(series.size()));
  }

  public boolean isEnvironment(String name) {
    return environment.contains(name);
  }

  public void announceEnvironment(List<String> names) {
    environment.addAll(names);
  }

  public void announceConverted(Set<String> names) {
    names.stream()
        .map(parameters::get)
        .filter(Objects::nonNull)
        .forEach(leaf -> converted.set(((Parameter) leaf).index()));
  }

  /** Notes whether a parameter follows the environment, or a unit. They come in their order. */
  public void defineParameter(int index, Definition parameter) {
    if (!converted.isEmpty() && StartStates.uses(parameter.formula(), converted)) {
      converted.set(index);
    }
    shared.set(
        index,
        environment.contains(parameter.name())
            || (!shared.isEmpty() && StartStates.uses(parameter.formula(), shared)));
  }

  public List<RangeRequirement> sharedOnTotals() {
    return sharedOnTotals;
  }

  public void defineFormula(String name, Expression formula) {
    formulas.put(name, formula);
  }

  /** Ahead of their formulas, so that a use in the wrong place is named as such. */
  public void announceObservables(Set<String> names) {
    observableNames.addAll(names);
  }

  public void defineObservable(String name, Expression formula) {
    observables.put(name, formula);
    guarded.add(formula);
  }

  public UndefinedValues undefined() {
    return new UndefinedValues(guarded, species.size());
  }

  public Map<String, Expression> observables() {
    return observables;
  }

  public PatchTerms patchTerms() {
    return patchTerms;
  }

  /** What a name is that of, such as "a species", if anything but an observable. */
  public Optional<String> owner(String name) {
    return Stream.of(
            Map.entry("a species", species),
            Map.entry("a series", series),
            Map.entry("a parameter", parameters),
            Map.entry("an SBML rule", derived),
            Map.entry("a formula", formulas))
        .filter(kind -> kind.getValue().containsKey(name))
        .map(Map.Entry::getKey)
        .findFirst();
  }

  public Map<String, Expression> species() {
    return species;
  }

  public Map<String, Expression> parameters() {
    return parameters;
  }

  public boolean isUsed(String name) {
    return used.contains(name);
  }

  public Optional<Expression> species(String name, ConfigNode at) {
    return find("species", species, name, at);
  }

  public Optional<Expression> parameter(String name, ConfigNode at) {
    return find("parameter", parameters, name, at);
  }

  public Optional<Expression> speciesOrParameter(String name, ConfigNode at) {
    return find(
        "species or parameter",
        species.containsKey(name) && !parameters.containsKey(name)
            ? species
            : parameters.containsKey(name) ? parameters : assignable(),
        name,
        at);
  }

  public Map<String, Expression> assignable() {
    Map<String, Expression> both = new LinkedHashMap<>(species);
    both.putAll(parameters);
    return both;
  }

  private Optional<Expression> find(
      String kind, Map<String, Expression> known, String name, ConfigNode at) {
    if (environment.contains(name)) {
      at.reject(
          "'"
              + name
              + "' belongs to the environment, which patches read but cannot change; use it in a formula, as in rate = \"b * "
              + name
              + "\"");
      return Optional.empty();
    }
    if (series.containsKey(name)) {
      at.reject("'" + name + "' is a series, and no " + kind);
    } else if (derived.containsKey(name)) {
      at.reject("'" + name + "' is computed by an assignment rule and cannot be changed");
    } else if (!known.containsKey(name)
        && (formulas.containsKey(name) || observableNames.contains(name))) {
      at.reject("'" + name + "' is computed by its formula, and is no " + kind);
    } else if (!known.containsKey(name)) {
      at.reject(NameSuggestions.unknown(kind, name, known.keySet()));
    }
    return Optional.ofNullable(known.get(name));
  }

  /** A formula, or the stand-in 1 when it is missing or wrong. */
  public Expression formula(ConfigNode node, Sees sees) {
    String text = node.required().text("1");
    try {
      Expression formula = FormulaParser.parse(text, new Resolver(sees, node));
      nodes += JavaSource.nodes(formula);
      if (nodes > InputLimits.FORMULA_NODES) {
        throw node.fatal(
            "brings the formulas, with those that they name written out, past the limit of "
                + InputLimits.FORMULA_NODES
                + " numbers, names and operations");
      }
      slips.formula(node, formula);
      return sees.totals ? rules.checked(besideTotals(formula, node), sees, "", node) : formula;
    } catch (SyntaxException e) {
      node.reject(e.reason() + " in \"" + text + "\"");
      return Constant.ONE;
    }
  }

  public Expression formula(ConfigNode node, Sees sees, Expression fallback) {
    return node.present() ? formula(node, sees) : fallback;
  }

  /** A formula that is true or false. Without one it is true. */
  public Expression condition(ConfigNode node, Sees sees) {
    return node.present() ? slips.condition(node, formula(node, sees)) : Constant.ONE;
  }

  /** The environment is the same in every patch, so the first patch reports it with the sums. */
  private Expression besideTotals(Expression formula, ConfigNode at) {
    return shared.isEmpty()
        ? formula
        : formula.mapLeaves(
            leaf -> {
              if (!(leaf instanceof Parameter p && shared.get(p.index()))) {
                return leaf;
              }
              sharedOnTotals.add(new RangeRequirement(at, leaf, RangeRequirement.Range.SHARED));
              return patchTerms.inFirstPatch(p);
            });
  }

  private final class Resolver implements FormulaParser.Names {
    private final Sees sees;
    private final ConfigNode at;

    Resolver(Sees sees, ConfigNode at) {
      this.sees = sees;
      this.at = at;
    }

    @Override
    public Expression meaning(String name) {
      // Inside total(...) more is allowed than outside, so totals are checked as a whole.
      return resolve(name, sees.totals ? Sees.ANYTHING : sees, sees.totals, at);
    }

    @Override
    public void doubt(String problem) {
      at.doubt(problem + " in \"" + at.text("") + "\"");
    }

    @Override
    public Optional<Expression> withUnit(Expression term, String word) throws SyntaxException {
      Optional<Expression> time =
          units.term(term, word, sees == Sees.SET_TIME, owner(word).isPresent(), at);
      if (time.isPresent() && StartStates.uses(term, converted)) {
        throw new SyntaxException(
            "'"
                + word
                + "' would convert a parameter that has a unit or a date already; leave it out");
      }
      return time;
    }

    @Override
    public Expression primed(Expression formula) throws SyntaxException {
      if (formula.readsLink()) {
        throw new SyntaxException("what is on a link takes no further prime");
      }
      return rules.checked(formula.primed(), sees.totals ? Sees.ANYTHING : sees, "", at);
    }

    @Override
    public Expression gathered(Expression term) throws SyntaxException {
      if (term.anyLeaf(Expression.Primed.class::isInstance)) {
        throw new SyntaxException(
            "neighbours(f) reads f at the other end already, so f takes no prime");
      }
      if (term.readsTime()) {
        throw new SyntaxException(
            "neighbours(f) cannot read the time; take that factor out, as in beta * neighbours(I)");
      }
      return rules.checked(
          new Expression.Gathered(
              rules.checked(term, Sees.RATE_ON_LINKS, "inside neighbours(...), ", at)),
          sees.totals ? Sees.ANYTHING : sees,
          "",
          at);
    }

    @Override
    public Expression named(String name) {
      return rules.checked(space.named(name, at), sees.totals ? Sees.ANYTHING : sees, "", at);
    }

    @Override
    public Expression chance(String function) throws SyntaxException {
      return sees.chance ? Place.CHANCE : FormulaParser.Names.super.chance(function);
    }

    @Override
    public Expression overPatches(String function, Expression term) throws SyntaxException {
      slips.formula(at, term);
      return sees.totals || sees == Sees.ANYTHING
          ? patchTerms.add(function, term)
          : FormulaParser.Names.super.overPatches(function, term);
    }
  }

  private Expression resolve(String name, Sees sees, boolean onTotals, ConfigNode at) {
    used.add(name);
    if (onTotals && observables.containsKey(name)) {
      return observables.get(name);
    }
    if (formulas.containsKey(name)) {
      return rules.checked(formulas.get(name), sees, "uses the formula '" + name + "', but ", at);
    }
    if (series.containsKey(name)) {
      return rules.checked(series.get(name), sees, "uses the series '" + name + "', but ", at);
    }
    Expression meaning =
        species.getOrDefault(name, parameters.getOrDefault(name, derived.get(name)));
    if (meaning == null && observableNames.contains(name)) {
      at.reject(
          "cannot use the observable '"
              + name
              + "', which is measured over all patches together; only outcomes and other observables can read such totals, and an intervention or a rate sees one patch at a time");
      return Constant.ONE;
    }
    if (meaning == null) {
      return builtIn(name, sees, at);
    }
    if (!sees.counts && meaning.anyLeaf(leaf -> leaf instanceof Slot)) {
      at.reject("cannot depend on the count '" + name + "'");
      return Constant.ONE;
    }
    return meaning.readsTime()
        ? rules.checked(meaning, sees, "uses '" + name + "', but ", at)
        : meaning;
  }

  private Expression builtIn(String name, Sees sees, ConfigNode at) {
    if (name.equals("pi")) {
      return new Constant(Math.PI);
    }
    for (Place place : NAMED_PLACES) {
      if (name.equals(place.key())) {
        return rules.checked(place, sees, "", at);
      }
    }
    List<String> known = new ArrayList<>(assignable().keySet());
    Optional<Expression> spatial = space.meaning(name, sees, known);
    if (spatial.isPresent()) {
      return rules.checked(spatial.get(), sees, "", at);
    }
    known.addAll(sees.link ? space.linkColumns() : List.of());
    known.addAll(formulas.keySet());
    known.addAll(series.keySet());
    known.addAll(observables.keySet());
    NAMED_PLACES.stream()
        .filter(place -> sees.allows(place))
        .forEach(place -> known.add(place.key()));
    String unknown =
        NameSuggestions.unknown("name", name, known)
            + NameRules.ifFamily(name, known)
            + space.advice(name);
    at.reject(name.equals("t") && sees.time ? unknown + " (the time is called time)" : unknown);
    return Constant.ONE;
  }
}
