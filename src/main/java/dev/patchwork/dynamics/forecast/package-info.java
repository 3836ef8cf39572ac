/** Foresees the error that a method's steps add up over a run. */
@NullMarked
package dev.patchwork.dynamics.forecast;

import org.jspecify.annotations.NullMarked;
