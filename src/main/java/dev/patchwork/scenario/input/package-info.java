/** Reads users' files, as text, HOCON and CSV, into values that know where they were written. */
@NullMarked
package dev.patchwork.scenario.input;

import org.jspecify.annotations.NullMarked;
