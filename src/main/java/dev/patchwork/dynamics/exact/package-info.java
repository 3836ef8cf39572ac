/** The method exact: every reaction and hop at its own time. */
@NullMarked
package dev.patchwork.dynamics.exact;

import org.jspecify.annotations.NullMarked;
