package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The values of a model's parameters, and all that has been worked out from them. */
public final class ParameterValues {
  private final List<Definition> definitions;
  private final double[] given;
  private final double[] values;

  /** The typical draw of each parameter, in place of its chance. */
  private final Expression[] formulas;

  private final List<BooleanSupplier> dependents = new ArrayList<>();

  /**
   * A parameter that is given as NaN follows its definition, with a typical value for what that
   * draws.
   */
  ParameterValues(List<Definition> definitions, double[] given) {
    this.definitions = definitions;
    this.given = given.clone();
    values = new double[given.length];
    formulas = definitions.stream().map(ParameterValues::typical).toArray(Expression[]::new);
    resolve();
  }

  private static Expression typical(Definition parameter) {
    return parameter
        .formula()
        .mapLeaves(
            leaf ->
                leaf == Expression.Place.CHANCE
                    ? new Expression.Constant(
                        ReplicateDraws.typical(parameter.name()).getAsDouble())
                    : leaf);
  }

  /** The given values, and beside them the draws of the replicate that has this key. */
  public static double[] drawn(List<Definition> definitions, double[] given, long key) {
    double[] drawn = given.clone();
    double[] values = given.clone();
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(given[i])) {
        Definition parameter = definitions.get(i);
        boolean draws = parameter.formula().draws();
        DoubleSupplier seeds =
            draws ? ReplicateDraws.parameter(key, parameter.name()) : ReplicateDraws.TYPICAL;
        values[i] =
            parameter
                .formula()
                .evaluate(
                    leaf ->
                        leaf instanceof Expression.Parameter p
                            ? values[p.index()]
                            : seeds.getAsDouble());
        drawn[i] = draws ? values[i] : Double.NaN;
        if (!Double.isFinite(values[i])) {
          throw new RunFailure(
              "with this replicate's draws, the parameter "
                  + parameter.name()
                  + " is "
                  + NumberText.exact(values[i]));
        }
      }
    }
    return drawn;
  }

  private void resolve() {
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.isNaN(given[i]) ? formulas[i].evaluate(values, 0, values) : given[i];
    }
  }

  double[] values() {
    return values;
  }

  /** NaN if it follows its definition. */
  double given(int parameter) {
    return given[parameter];
  }

  /** Such as ", at r = 2" for each that is given. */
  public String describe() {
    return IntStream.range(0, given.length)
        .filter(p -> !Double.isNaN(given[p]))
        .mapToObj(p -> ", at " + definitions.get(p).name() + " = " + NumberText.exact(given[p]))
        .collect(Collectors.joining());
  }

  /**
   * Takes other values in place. False if the model's structure changes with them, which leaves it
   * unusable.
   */
  public boolean bind(double[] other) {
    if (Arrays.equals(other, given)) {
      return true;
    }
    System.arraycopy(other, 0, given, 0, given.length);
    resolve();
    for (int i = 0; i < dependents.size(); i++) {
      if (!dependents.get(i).getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Has each binding run an update. Like {@link #assume}, it is for what lasts as long as the
   * model.
   */
  public void follow(Runnable update) {
    dependents.add(
        () -> {
          update.run();
          return true;
        });
  }

  /**
   * Makes a test on which the model's structure rests. Values that give another answer need another
   * model.
   */
  public boolean assume(BooleanSupplier test) {
    boolean answer = test.getAsBoolean();
    dependents.add(() -> test.getAsBoolean() == answer);
    return answer;
  }

  /** Likewise where it rests on a formula's very value. */
  void assumeSame(Expression formula) {
    double value = formula.evaluate(values, 0, values);
    assume(() -> Double.compare(formula.evaluate(values, 0, values), value) == 0);
  }
}
