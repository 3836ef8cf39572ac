/** Reads HOCON into values that know where they were written. */
@NullMarked
package dev.patchwork.scenario.input;

import org.jspecify.annotations.NullMarked;
