/** The methods exact and split, on an event loop compiled from the model. */
@NullMarked
package dev.patchwork.dynamics.gillespie;

import org.jspecify.annotations.NullMarked;
