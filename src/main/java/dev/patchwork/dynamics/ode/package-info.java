/** The method ode: the deterministic limit of all patches as one system. */
@NullMarked
package dev.patchwork.dynamics.ode;

import org.jspecify.annotations.NullMarked;
