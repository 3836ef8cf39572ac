/** The names that formulas may use, and the times and numbers that they spell. */
@NullMarked
package dev.patchwork.scenario.formulas;

import org.jspecify.annotations.NullMarked;
