/** The variable-density lottery: types that compete for territories in discrete generations. */
@NullMarked
package dev.patchwork.dynamics.lottery;

import org.jspecify.annotations.NullMarked;
