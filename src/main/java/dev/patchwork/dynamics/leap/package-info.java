/** Fires frequent reactions in batches, and rare ones one by one. */
@NullMarked
package dev.patchwork.dynamics.leap;

import org.jspecify.annotations.NullMarked;
