package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a formula by precedence climbing. */
public final class FormulaParser {
  /** Numbers, names and operations in a formula, with the formulas that it names written out. */
  public static final int MAX_NODES = 50_000;

  /** Operations inside one another. Near twice this, the compiler overflows a default stack. */
  public static final int MAX_DEPTH = 128;

  /** A longer sum is added up in groups of this many terms, which keeps its tree shallow. */
  private static final int GROUP = 32;

  private static final int MAX_NESTING = 100;

  private final FormulaTokenizer tokens;
  private final Names names;

  /** The very numbers that were written, unlike the stand-ins for names. */
  private final Set<Expression> literals = Collections.newSetFromMap(new IdentityHashMap<>());

  private int nesting;
  private int operations;

  /** Whether a ! stands, outside brackets, in what may become the left side of a comparison. */
  private boolean negated;

  /** What the names in a formula mean. */
  @FunctionalInterface
  public interface Names {
    Expression meaning(String name);

    /** Hears of text that has a meaning, but most likely not its writer's. Reading goes on. */
    default void doubt(String problem) {}

    /** A term with the word after it, if that is a unit here. */
    default Optional<Expression> withUnit(Expression term, String word) throws SyntaxException {
      return Optional.empty();
    }

    /** A formula with a prime after it. */
    default Expression primed(Expression formula) throws SyntaxException {
      throw new SyntaxException("a prime names the other end of a link, and there is none here");
    }

    /** The meaning of neighbours(f). */
    default Expression gathered(Expression term) throws SyntaxException {
      throw new SyntaxException("neighbours(...) cannot be read here");
    }

    /** The meaning of name == 'text'. */
    default Expression named(String text) throws SyntaxException {
      throw new SyntaxException("a patch's name cannot be read here");
    }

    /** The seed for a function that draws from a distribution. */
    default Expression chance(String function) throws SyntaxException {
      throw new SyntaxException(
          function
              + "(...) draws a random number, which only draws, initial, patches and set can do; for one value in a replicate, give the draw a name in draws, and for new values in time, set a parameter in an intervention");
    }

    /** The meaning of total(f) or average(f). */
    default Expression overPatches(String function, Expression term) throws SyntaxException {
      throw new SyntaxException(
          function + "(...) sums over patches, which only observables and outcomes can do");
    }
  }

  private FormulaParser(String text, Names names) {
    tokens = new FormulaTokenizer(text);
    this.names = names;
  }

  /** Reads a formula in which {@code names} gives each name's meaning. */
  public static Expression parse(String text, Names names) throws SyntaxException {
    FormulaParser parser = new FormulaParser(text, names);
    Expression formula = parser.formula(0);
    parser.expect("");
    checkSize(formula);
    return formula;
  }

  /** Whether a formula can use this text as a name. */
  public static boolean isName(String text) {
    return FormulaTokenizer.isName(text);
  }

  /** Refuses a tree that is too large or too deep to compile. */
  public static void checkSize(Expression formula) throws SyntaxException {
    count(formula, 1, 0);
  }

  private static int count(Expression formula, int depth, int before) throws SyntaxException {
    if (before >= MAX_NODES) {
      throw tooLong();
    }
    if (depth > MAX_DEPTH) {
      throw new SyntaxException(
          "the formula chains more than the limit of "
              + MAX_DEPTH
              + " operations; group its terms in parentheses");
    }
    int nodes = before + 1;
    if (formula instanceof Expression.Apply apply) {
      for (Expression operand : apply.operands()) {
        nodes = count(operand, depth + 1, nodes);
      }
    }
    return nodes;
  }

  private static SyntaxException tooLong() {
    return new SyntaxException(
        "the formula has more than the limit of " + MAX_NODES + " numbers, names and operations");
  }

  private Expression formula(int weakest) throws SyntaxException {
    if (++nesting > MAX_NESTING) {
      throw new SyntaxException(
          "the formula is nested deeper than the limit of " + MAX_NESTING + " levels");
    }
    boolean fresh = weakest <= Precedence.COMPARISON;
    boolean outer = negated;
    negated &= !fresh;
    Expression left = withUnit(operand(), weakest);
    boolean compared = false;
    for (Operator next = infix(); next != null && Precedence.of(next) >= weakest; next = infix()) {
      int level = Precedence.of(next);
      if (negated && level == Precedence.COMPARISON) {
        names.doubt("it is open what ! applies to; write !(a > b), or else (!a) > b,");
      }
      if (compared && level == Precedence.COMPARISON) {
        throw new SyntaxException("comparisons cannot be chained; write a < b && b < c");
      }
      compared = level == Precedence.COMPARISON;
      if (next == Operator.ADD) {
        left = sum(operandsOfSum(left));
      } else {
        tokens.take();
        Expression right = formula(level == Precedence.POWER ? level : level + 1);
        if (level < Precedence.COMPARISON && (isNumber(left) || isNumber(right))) {
          names.doubt(
              "a number is no condition; compare on each side of "
                  + next.symbol()
                  + ", as in patch == 1 || patch == 2,");
        }
        left = withUnit(apply(next, left, right), weakest);
      }
    }
    negated = fresh ? outer : negated;
    nesting--;
    return left;
  }

  private boolean isNumber(Expression formula) {
    return literals.contains(formula);
  }

  /** A unit belongs to the whole term before it, so it is taken only where a term ends. */
  private Expression withUnit(Expression term, int weakest) throws SyntaxException {
    if (weakest > Precedence.of(Operator.MULTIPLY) || !FormulaTokenizer.isName(tokens.peek())) {
      return term;
    }
    Optional<Expression> converted = names.withUnit(term, tokens.peek());
    if (converted.isPresent()) {
      String unit = tokens.take();
      if (tokens.peek().equals("^") || (tokens.peek().equals("-") && tokens.isSqueezed())) {
        throw new SyntaxException(
            "a unit takes no power; write a rate as in 0.1 / (1 "
                + unit
                + "), and a difference with spaces round its sign,");
      }
    }
    return converted.orElse(term);
  }

  private List<Expression> operandsOfSum(Expression first) throws SyntaxException {
    List<Expression> terms = new ArrayList<>(List.of(first));
    while (tokens.accept("+")) {
      countOperation();
      terms.add(formula(Precedence.of(Operator.ADD) + 1));
    }
    return terms;
  }

  /** The sum of any number of terms, left to right unless there are very many. */
  public static Expression sum(List<Expression> terms) {
    if (terms.size() <= GROUP) {
      return terms.stream()
          .reduce((a, b) -> Operator.ADD.of(a, b))
          .orElse(Expression.Constant.ZERO);
    }
    List<Expression> groups = new ArrayList<>();
    for (int from = 0; from < terms.size(); from += GROUP) {
      groups.add(sum(terms.subList(from, Math.min(from + GROUP, terms.size()))));
    }
    return sum(groups);
  }

  private @Nullable Operator infix() {
    for (Operator operator : Operator.values()) {
      if (operator.arity() == 2
          && !operator.isFunction()
          && operator.symbol().equals(tokens.peek())) {
        return operator;
      }
    }
    return null;
  }

  private Expression operand() throws SyntaxException {
    String token = tokens.take();
    if (FormulaTokenizer.isNumber(token)) {
      Expression number = number(token);
      literals.add(number);
      return number;
    }
    if (FormulaTokenizer.isText(token) || (token.equals("name") && tokens.comparesWithText())) {
      return comparedName(token);
    }
    if (FormulaTokenizer.isName(token)) {
      return primed(tokens.accept("(") ? call(token) : names.meaning(token));
    }
    return switch (token) {
      case "+" -> formula(Precedence.UNARY);
      case "-" -> negated(formula(Precedence.UNARY));
      case "!" -> {
        negated = true;
        yield apply(Operator.NOT, formula(Precedence.UNARY));
      }
      case "(" -> {
        Expression inner = formula(0);
        expect(")");
        yield primed(inner);
      }
      default ->
          throw new SyntaxException(
              "expected a number or a name but found "
                  + shown(token)
                  + (token.equals("/") ? "; write floor(a / b) for a // b" : ""));
    };
  }

  private Expression primed(Expression operand) throws SyntaxException {
    return tokens.accept("'") ? names.primed(operand) : operand;
  }

  private Expression comparedName(String first) throws SyntaxException {
    String sign = tokens.take();
    String second = tokens.take();
    boolean textFirst = FormulaTokenizer.isText(first);
    if (!(sign.equals("==") || sign.equals("!=")) || (textFirst && !second.equals("name"))) {
      throw new SyntaxException(
          "a text in quotes can only be compared with name, as in name == 'Skye'");
    }
    Expression named = names.named(FormulaTokenizer.unquoted(textFirst ? first : second));
    return sign.equals("==") ? named : apply(Operator.NOT, named);
  }

  private Expression negated(Expression operand) throws SyntaxException {
    return operand instanceof Expression.Constant constant
        ? new Expression.Constant(0 - constant.value())
        : apply(Operator.NEGATE, operand);
  }

  private static Expression number(String token) throws SyntaxException {
    double value = Double.parseDouble(token);
    if (Double.isInfinite(value)) {
      throw new SyntaxException("the number " + token + " is too large");
    }
    return new Expression.Constant(value);
  }

  private Expression call(String name) throws SyntaxException {
    if (name.equals("total") || name.equals("average") || name.equals("neighbours")) {
      Expression term = formula(0);
      expect(")");
      checkSize(term);
      return name.equals("neighbours") ? names.gathered(term) : names.overPatches(name, term);
    }
    if (name.equals("sum")) {
      throw new SyntaxException(
          "sum(... for j) needs an index j; define it as in indices { j { from = 1, to = 30 } }");
    }
    Operator function = function(name);
    if ((function == Operator.MIN || function == Operator.MAX)
        && CommaNumbers.find(tokens.arguments()).isPresent()) {
      names.doubt(CommaNumbers.advice(CommaNumbers.find(tokens.arguments()).get()) + ",");
    }
    List<Expression> operands = new ArrayList<>();
    do {
      operands.add(formula(0));
      if (operands.size() > 2 && (function == Operator.MIN || function == Operator.MAX)) {
        operands.add(0, apply(function, operands.remove(0), operands.remove(0)));
      }
    } while (tokens.accept(","));
    expect(")");
    int wanted = function.arity() - (function.isDraw() ? 1 : 0);
    if (operands.size() != wanted) {
      throw new SyntaxException(name + " takes " + wanted + " argument(s), not " + operands.size());
    }
    if (function.isDraw()) {
      operands.add(names.chance(name));
    }
    return apply(function, operands.toArray(new Expression[0]));
  }

  private static Operator function(String name) throws SyntaxException {
    List<String> known = new ArrayList<>();
    for (Operator operator : Operator.values()) {
      if (operator.symbol().equals(name)) {
        return operator;
      }
      if (operator.isFunction()) {
        known.add(operator.symbol());
      }
    }
    throw new SyntaxException(
        "'"
            + name
            + "' is not one of the functions "
            + String.join(", ", known)
            + SpellingAdvice.insteadOf(name, known));
  }

  private Expression apply(Operator operator, Expression... operands) throws SyntaxException {
    countOperation();
    return operator.of(operands);
  }

  private void countOperation() throws SyntaxException {
    if (++operations > MAX_NODES) {
      throw tooLong();
    }
  }

  private void expect(String token) throws SyntaxException {
    String found = tokens.peek();
    if (!tokens.accept(token)) {
      String wanted = token.isEmpty() ? "an operator" : shown(token);
      throw new SyntaxException(
          "expected " + wanted + " but found " + shown(found) + SpellingAdvice.hint(found));
    }
  }

  private static String shown(String token) {
    return token.isEmpty() ? "the end of the formula" : "'" + token + "'";
  }
}
