package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.FormulaParser;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.ComputedNumber;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionTemplate;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Reads a list of reactions: the patches', or the environment's. */
public final class ReactionReader {
  private final ReaderContext context;
  private final Sees sees;
  private final BiFunction<String, ConfigNode, Optional<Expression>> species;
  private final BiFunction<Expression, ConfigNode, Expression> inSlots;
  private final Map<Integer, ReactionTemplate> computed = new TreeMap<>();

  public ReactionReader(ReaderContext context) {
    this(context, Sees.RATE_ON_LINKS, context.scope()::species, (law, at) -> law);
  }

  /**
   * @param species finds the slot of a name in an equation
   * @param inSlots rewrites a law that has been read, so that it reads those slots
   */
  public ReactionReader(
      ReaderContext context,
      Sees sees,
      BiFunction<String, ConfigNode, Optional<Expression>> species,
      BiFunction<Expression, ConfigNode, Expression> inSlots) {
    this.context = context;
    this.sees = sees;
    this.species = species;
    this.inSlots = inSlots;
  }

  public List<Reaction> read(ConfigNode list) {
    List<ConfigNode> items = list.items(InputLimits.REACTIONS);
    NameRules names = new NameRules(items);
    List<Reaction> reactions = new ArrayList<>();
    for (ConfigNode item : items) {
      ReactionTemplate template = template(item, names);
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
  public Map<Integer, ReactionTemplate> computed() {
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
    if (rate.present()) {
      doubtWholeLaw(law, reactants, rate);
    }
    return new ReactionTemplate(
        names.of(item, equation.text()), equation.text(), reactants, products, law, rate.present());
  }

  /** One reactant as a factor is crowding, as in the rate k * X of X -> 0. Two are a slip. */
  private static void doubtWholeLaw(
      Expression law, List<ReactionTemplate.Term> reactants, ConfigNode rate) {
    int repeated = 0;
    for (ReactionTemplate.Term term : reactants) {
      Expression count =
          term.species() < 0 ? new Slot(~term.species()).primed() : new Slot(term.species());
      double most = term.coefficient().formula() instanceof Constant k ? k.value() : 1;
      repeated += (int) Math.min(most, power(law, count));
    }
    if (repeated > 1) {
      rate.doubt(
          "is multiplied by the reactants' counts, and has them as factors already; write propensity for the whole rate, or leave the counts out");
    }
  }

  /** How often a count is a factor of a formula. X - 1 stands for X, as in X * (X - 1). */
  private static int power(Expression formula, Expression count) {
    if (!(formula instanceof Expression.Apply apply)) {
      return formula.equals(count) ? 1 : 0;
    }
    int first = power(apply.operand(0), count);
    return switch (apply.operator()) {
      case MULTIPLY -> first + power(apply.operand(1), count);
      case DIVIDE -> first;
      case ADD, SUBTRACT ->
          apply.operator() == Operator.SUBTRACT
                  && apply.operand(0).equals(count)
                  && apply.operand(1).equals(Constant.ONE)
              ? 1
              : Math.min(first, power(apply.operand(1), count));
      case POWER ->
          apply.operand(1) instanceof Constant k
              ? ((int) Math.min(100, Math.max(0, Math.ceil(k.value())))) * Math.min(100, first)
              : first;
      case IF ->
          IntStream.of(1, 2)
              .filter(i -> !apply.operand(i).equals(Constant.ZERO))
              .map(i -> power(apply.operand(i), count))
              .min()
              .orElse(0);
      default -> 0;
    };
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
