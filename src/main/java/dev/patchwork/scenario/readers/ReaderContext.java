package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.scenario.formulas.NameScope;
import dev.patchwork.scenario.formulas.ParameterFormulas;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.formulas.RangeRequirement.Range;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.formulas.TimeReader;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * What the readers of a scenario's blocks share.
 *
 * @param signed whether amounts may start below zero, as those with SBML rate rules may
 */
public record ReaderContext(
    NameScope scope,
    TimeReader times,
    ParameterFormulas numbers,
    MethodTraits method,
    boolean signed,
    List<RangeRequirement> requirements) {

  /** What a count may be under the scenario's method. */
  public Range counts() {
    return signed ? Range.FINITE : Range.ofCounts(method, times.inGenerations());
  }

  /** Reads a formula that must lie in a range. */
  public Expression formula(ConfigNode node, Sees sees, Range range) {
    // The rate equations take a reaction's rate as written, whatever its sign.
    boolean asWritten = method.isRateEquations() && node.path().startsWith("reactions");
    return require(node, scope.formula(node, sees), asWritten ? Range.FINITE : range);
  }

  /** Checks a constant now and a formula in parameters later. The rest is up to the run. */
  Expression require(ConfigNode node, Expression formula, Range range) {
    if (formula instanceof Expression.Constant constant) {
      if (!range.holds(constant.value())) {
        node.reject(range.complaint(constant.value()));
      }
    } else if (!formula.anyLeaf(
        leaf -> !(leaf instanceof Expression.Parameter || leaf instanceof Expression.Constant))) {
      requirements.add(new RangeRequirement(node, formula, range));
    }
    return formula;
  }

  /**
   * For a formula whose parameters must be the same in every patch and at all times of a replicate.
   */
  void requireSteady(ConfigNode node, Expression formula) {
    formula.forEachLeaf(
        leaf -> {
          if (leaf instanceof Expression.Parameter) {
            requirements.add(new RangeRequirement(node, leaf, Range.STEADY));
          }
        });
  }

  /** The entries of a block whose keys name targets, each read by {@code value}. */
  List<Assignment> assignments(
      ConfigNode block,
      BiFunction<String, ConfigNode, Optional<Expression>> targets,
      BiFunction<Expression, ConfigNode, Expression> value) {
    List<Assignment> assignments = new ArrayList<>();
    for (Map.Entry<String, ConfigNode> entry : block.entries().entrySet()) {
      Optional<Expression> target = targets.apply(entry.getKey(), entry.getValue());
      Expression formula = value.apply(target.orElse(Expression.Constant.ONE), entry.getValue());
      target.ifPresent(found -> assignments.add(new Assignment(found, formula)));
    }
    return List.copyOf(assignments);
  }

  /** One formula for each species, which is zero for those that a block leaves out. */
  public List<Expression> bySpecies(ConfigNode block, Function<ConfigNode, Expression> value) {
    Expression[] formulas = new Expression[scope.species().size()];
    Arrays.fill(formulas, Expression.Constant.ZERO);
    for (Assignment given :
        assignments(block, scope::species, (target, node) -> value.apply(node))) {
      formulas[((Expression.Slot) given.target()).index()] = given.value();
    }
    return List.of(formulas);
  }
}
