/** Bounds and means of formulas over stretches of time, for every method. */
@NullMarked
package dev.patchwork.dynamics.time;

import org.jspecify.annotations.NullMarked;
