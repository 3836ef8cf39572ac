/** Equilibria, invasion rates and selection gradients of the variable-density lottery. */
@NullMarked
package dev.patchwork.theory.lottery;

import org.jspecify.annotations.NullMarked;
