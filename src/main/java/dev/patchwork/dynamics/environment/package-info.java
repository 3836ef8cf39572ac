/** A replicate's shared environment, and its timetable. */
@NullMarked
package dev.patchwork.dynamics.environment;

import org.jspecify.annotations.NullMarked;
