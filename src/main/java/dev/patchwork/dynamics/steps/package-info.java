/** Chooses the steps of the approximate methods, from the scenario and the trajectory alone. */
@NullMarked
package dev.patchwork.dynamics.steps;

import org.jspecify.annotations.NullMarked;
