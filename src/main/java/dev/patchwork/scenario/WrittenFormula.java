package dev.patchwork.scenario;

import dev.patchwork.expression.Expression;
import dev.patchwork.scenario.input.ConfigNode;

/** A formula, and where it stands. */
record WrittenFormula(ConfigNode node, Expression formula) {}
