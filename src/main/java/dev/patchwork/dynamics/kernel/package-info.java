/** Rates compiled from the model, and the Gillespie steps that exact and split share. */
@NullMarked
package dev.patchwork.dynamics.kernel;

import org.jspecify.annotations.NullMarked;
