package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.scenario.input.ConfigNode;

/** A formula, and where it stands. */
public record WrittenFormula(ConfigNode node, Expression formula) {}
