package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.model.ComputedNumber;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionTemplate;
import dev.patchwork.scenario.RangeRequirement.Range;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.Decimals;
import dev.patchwork.scenario.input.InputLimits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** Reads a list of reactions: the patches', or the environment's. */
final class ReactionReader {
  private final ReaderContext context;
  private final Sees sees;
  private final BiFunction<String, ConfigNode, Optional<Expression>> species;
  private final BiFunction<Expression, ConfigNode, Expression> inSlots;
  private final Map<Integer, ReactionTemplate> computed = new TreeMap<>();

  ReactionReader(ReaderContext context) {
    this(context, Sees.RATE_ON_LINKS, context.scope()::species, (law, at) -> law);
  }

  /**
   * @param species finds the slot of a name in an equation
   * @param inSlots rewrites a law that has been read, so that it reads those slots
   */
  ReactionReader(
      ReaderContext context,
      Sees sees,
      BiFunction<String, ConfigNode, Optional<Expression>> species,
      BiFunction<Expression, ConfigNode, Expression> inSlots) {
    this.context = context;
    this.sees = sees;
    this.species = species;
    this.inSlots = inSlots;
  }

  List<Reaction> read(ConfigNode list) {
    List<ConfigNode> items = list.items(InputLimits.REACTIONS);
    NameRules names = new NameRules(items);
    List<Reaction> reactions = new ArrayList<>();
    for (ConfigNode item : items) {
      ReactionTemplate template =
          template(item.only("name", "equation", "rate", "propensity"), names);
      if (template.coefficients().anyMatch(k -> !(k.formula() instanceof Constant))) {
        list.origin().problems().throwIfAny();
        if (template.isOnLinks() || template.law().readsNeighbours()) {
          template
              .coefficients()
              .forEach(
                  k ->
                      context
                          .requirements()
                          .add(
                              new RangeRequirement(
                                  item.get("equation"), k.formula(), Range.FIXED)));
        } else {
          computed.put(reactions.size(), template);
        }
      }
      reactions.add(reaction(template, item));
    }
    return List.copyOf(reactions);
  }

  /** By their places, those that were read whose coefficients are formulas. */
  Map<Integer, ReactionTemplate> computed() {
    return Collections.unmodifiableMap(computed);
  }

  private ReactionTemplate template(ConfigNode item, NameRules names) {
    ConfigNode written = item.get("equation").required();
    Equation equation = equation(written);
    List<ReactionTemplate.Term> reactants = terms(equation.reactants(), written);
    List<ReactionTemplate.Term> products = terms(equation.products(), written);
    ConfigNode rate = item.get("rate");
    ConfigNode propensity = item.get("propensity");
    if (rate.present() == propensity.present()) {
      item.reject("needs exactly one of rate (mass action) and propensity (the whole rate law)");
    }
    Expression law =
        rate.present()
            ? inSlots.apply(context.formula(rate, sees, Range.NOT_NEGATIVE), rate)
            : inSlots.apply(context.scope().formula(propensity, sees, Constant.ONE), propensity);
    return new ReactionTemplate(
        names.of(item, equation.text()), equation.text(), reactants, products, law, rate.present());
  }

  private Reaction reaction(ReactionTemplate template, ConfigNode item) {
    try {
      Reaction reaction = template.reaction(context.numbers().values());
      if (template.massAction()) {
        FormulaParser.checkSize(reaction.propensity());
      }
      return reaction;
    } catch (SyntaxException e) {
      throw item.get("rate").fatal(e.reason());
    }
  }

  private Equation equation(ConfigNode node) {
    try {
      return Equation.parse(
          node.text("->"),
          text ->
              context.numbers().isFormula(text) && !context.scope().species().containsKey(text));
    } catch (SyntaxException e) {
      node.reject(e.reason() + " in \"" + node.text("") + "\"");
      return new Equation(Map.of(), Map.of());
    }
  }

  private List<ReactionTemplate.Term> terms(Map<String, String> side, ConfigNode at) {
    List<ReactionTemplate.Term> terms = new ArrayList<>();
    side.forEach(
        (name, text) -> {
          double number = Decimals.parse(text);
          Expression coefficient =
              Double.isNaN(number)
                  ? context.numbers().read(at, text, Range.STEADY)
                  : new Constant(number);
          boolean primed = name.endsWith("'");
          if (primed && !sees.link) {
            at.reject("the environment has no links, and so no prime");
          }
          species
              .apply(name.replace("'", ""), at)
              .ifPresent(
                  slot ->
                      terms.add(
                          new ReactionTemplate.Term(
                              primed ? ~((Slot) slot).index() : ((Slot) slot).index(),
                              new ComputedNumber(coefficient, at.where()))));
        });
    return List.copyOf(terms);
  }
}
