package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** A formula's syntax tree. Conditions are numbers too: 0 is false and all else is true. */
public sealed interface Expression {

  record Constant(double value) implements Expression {
    public static final Constant ZERO = new Constant(0);
    public static final Constant ONE = new Constant(1);
  }

  /** A slot of a patch's state. The first slots are the species' counts, in their order. */
  record Slot(int index) implements Expression {}

  /** A scenario's parameter, by its position in the parameter list. */
  record Parameter(int index) implements Expression {}

  /** One of a scenario's series, by its position, at the time of the evaluation. */
  record SeriesValue(int index) implements Expression {}

  /** A count, parameter or place at the other end of a link. */
  record Primed(Expression leaf) implements Expression {}

  /**
   * neighbours(term): its sum over the links that enter a patch, by weight and at their other end.
   */
  record Gathered(Expression term) implements Expression {}

  /** The distance along a link, or a column of its edge list. */
  record LinkValue(String name) implements Expression {}

  /** Whether the patch has this name. */
  record Named(String name) implements Expression {}

  /** When and where a formula is evaluated. */
  enum Place implements Expression {
    TIME,
    PATCH,
    ROW,
    COLUMN,
    LAYER,
    X,
    Y,
    /** The seed of a draw, which is new each time that it is read. It has no name. */
    CHANCE;

    /** As a formula spells it. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  record Apply(Operator operator, List<Expression> operands) implements Expression {
    public Apply {
      operands = List.copyOf(operands);
      if (operands.size() != operator.arity()) {
        throw new IllegalArgumentException(operator + " takes " + operator.arity() + " operands");
      }
    }

    public Expression operand(int index) {
      return operands.get(index);
    }

    /** With its operands replaced, or itself if none changes. */
    @SuppressWarnings("ReferenceEquality")
    public Apply map(UnaryOperator<Expression> replace) {
      List<Expression> replaced = new ArrayList<>(operands.size());
      boolean same = true;
      for (Expression operand : operands) {
        Expression other = replace.apply(operand);
        same &= other == operand;
        replaced.add(other);
      }
      return same ? this : new Apply(operator, replaced);
    }
  }

  /** Gives the value of a slot, parameter or place. */
  @FunctionalInterface
  interface Values {
    double of(Expression leaf);
  }

  /** Interprets the tree, with the same bits as compiled code. */
  default double evaluate(Values values) {
    if (this instanceof Constant constant) {
      return constant.value();
    }
    if (this instanceof Apply apply) {
      int arity = apply.operands().size();
      double a = apply.operand(0).evaluate(values);
      double b = arity > 1 ? apply.operand(1).evaluate(values) : 0;
      double c = arity > 2 ? apply.operand(2).evaluate(values) : 0;
      return apply.operator().compute(a, b, c);
    }
    return values.of(this);
  }

  /**
   * Evaluates a formula that names no place, for the patch at {@code offset} in {@code state}. It
   * allocates nothing.
   */
  default double evaluate(double[] state, int offset, double[] parameters) {
    if (this instanceof Apply apply) {
      int arity = apply.operands().size();
      double a = apply.operand(0).evaluate(state, offset, parameters);
      double b = arity > 1 ? apply.operand(1).evaluate(state, offset, parameters) : 0;
      double c = arity > 2 ? apply.operand(2).evaluate(state, offset, parameters) : 0;
      return apply.operator().compute(a, b, c);
    }
    return this instanceof Constant constant
        ? constant.value()
        : this instanceof Slot slot
            ? state[offset + slot.index()]
            : parameters[((Parameter) this).index()];
  }

  /** The same tree with every leaf replaced. Parts that do not change are not copied. */
  default Expression mapLeaves(UnaryOperator<Expression> replace) {
    return this instanceof Apply apply
        ? apply.map(operand -> operand.mapLeaves(replace))
        : replace.apply(this);
  }

  default void forEachLeaf(Consumer<Expression> visit) {
    if (this instanceof Apply apply) {
      for (Expression operand : apply.operands()) {
        operand.forEachLeaf(visit);
      }
    } else {
      visit.accept(this);
    }
  }

  default boolean anyLeaf(Predicate<Expression> test) {
    if (this instanceof Apply apply) {
      for (Expression operand : apply.operands()) {
        if (operand.anyLeaf(test)) {
          return true;
        }
      }
      return false;
    }
    return test.test(this);
  }

  /** Whether it reads the time or a series. */
  default boolean readsTime() {
    return anyLeaf(leaf -> leaf == Place.TIME || leaf instanceof SeriesValue);
  }

  /** Whether it draws from a distribution. */
  default boolean draws() {
    return anyLeaf(Place.CHANCE::equals);
  }

  /** Whether it is a leaf that tells where the patch is. */
  default boolean isPlace() {
    return this instanceof Named
        || (this instanceof Place && this != Place.TIME && this != Place.CHANCE);
  }

  /** Whether it has a value only on a link. */
  default boolean readsLink() {
    return anyLeaf(leaf -> leaf instanceof Primed || leaf instanceof LinkValue);
  }

  /** Whether it reads a link or sums over links. */
  default boolean readsNeighbours() {
    return readsLink() || anyLeaf(Gathered.class::isInstance);
  }

  /** The same formula at the other end of a link. */
  default Expression primed() {
    return mapLeaves(
        leaf ->
            leaf instanceof Slot
                    || leaf instanceof Parameter
                    || leaf instanceof Gathered
                    || leaf.isPlace()
                ? new Primed(leaf)
                : leaf.unprimed());
  }

  /** Of a leaf: the same in the patch itself. */
  default Expression unprimed() {
    return this instanceof Primed other ? other.leaf() : this;
  }
}
