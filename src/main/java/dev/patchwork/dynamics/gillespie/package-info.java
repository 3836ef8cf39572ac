/** The patches and the Gillespie steps that exact and split share. */
@NullMarked
package dev.patchwork.dynamics.gillespie;

import org.jspecify.annotations.NullMarked;
