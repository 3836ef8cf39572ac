package dev.patchwork.model;

import dev.patchwork.expression.Expression;

/** Gives a value to a {@link Expression.Slot species} or a {@link Expression.Parameter}. */
public record Assignment(Expression target, Expression value) {}
