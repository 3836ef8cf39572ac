package dev.patchwork.model;

import dev.patchwork.expression.Expression;

/** A named formula: a parameter, a derived quantity, or an outcome's condition on the totals. */
public record Definition(String name, Expression formula) {}
