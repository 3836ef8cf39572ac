/** Parses, evaluates and compiles the formulas in a scenario. */
@NullMarked
package dev.patchwork.expression;

import org.jspecify.annotations.NullMarked;
