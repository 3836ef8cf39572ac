/** Rates compiled from the model, and the choice of a patch's next event. */
@NullMarked
package dev.patchwork.dynamics.kernel;

import org.jspecify.annotations.NullMarked;
