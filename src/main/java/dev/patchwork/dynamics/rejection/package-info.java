/** Rejection sampling in large models, with bounds from brackets on the counts. */
@NullMarked
package dev.patchwork.dynamics.rejection;

import org.jspecify.annotations.NullMarked;
