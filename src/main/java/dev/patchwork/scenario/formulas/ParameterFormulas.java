package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.Decimals;
import dev.patchwork.model.Definition;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.Arrays;
import java.util.List;

/** Reads the times, sizes and coefficients that are formulas in parameters. */
public final class ParameterFormulas {
  private final NameScope scope;
  private final List<RangeRequirement> requirements;
  private double[] values;

  public ParameterFormulas(NameScope scope, List<RangeRequirement> requirements) {
    this.scope = scope;
    this.requirements = requirements;
    values = new double[scope.parameters().size()];
  }

  public void define(List<Definition> parameters) {
    double[] known = new double[parameters.size()];
    Arrays.setAll(
        known,
        i ->
            parameters
                .get(i)
                .formula()
                .evaluate(
                    leaf ->
                        leaf instanceof Expression.Parameter p
                            ? known[p.index()]
                            : ReplicateDraws.typical(parameters.get(i).name()).getAsDouble()));
    values = known;
  }

  /** The parameters as written: without the sweep, and with a typical value for each draw. */
  public double[] values() {
    return values;
  }

  /** Whether a text that is no number is meant as a formula, and is not just a wrong word. */
  public boolean isFormula(String text) {
    return Double.isNaN(Decimals.parse(text))
        && FormulaOrder.namesIn(text)
            .filter(
                names ->
                    names.isEmpty()
                        || names.stream()
                            .anyMatch(name -> name.equals("pi") || scope.owner(name).isPresent()))
            .isPresent();
  }

  /** {@code constancy} is {@link Range#FIXED} or {@link Range#STEADY}. */
  public Expression read(ConfigNode at, String text, Range constancy) {
    return read(at, text, Sees.PARAMETERS, constancy);
  }

  public Expression read(ConfigNode at, String text, Sees sees, Range constancy) {
    Expression formula = scope.formula(at.withText(text), sees);
    requirements.add(new RangeRequirement(at, formula, constancy));
    return formula;
  }

  private double value(Expression formula) {
    return NumberText.snapped(formula.evaluate(values, 0, values));
  }

  /** A setting with one value for the whole run, with its number in place of a formula. */
  public ConfigNode fixed(ConfigNode node) {
    String text = node.isBlock() || node.isList() ? "" : node.text("").strip();
    return isFormula(text)
        ? ConfigNode.ofText(
            node.path(), node.origin(), NumberText.exact(value(read(node, text, Range.FIXED))))
        : node;
  }
}
