/** Writes out a scenario's indices, so that the other readers see what a user could have typed. */
@NullMarked
package dev.patchwork.scenario.indices;

import org.jspecify.annotations.NullMarked;
