/** Writes a run's tables. */
@NullMarked
package dev.patchwork.run.tables;

import org.jspecify.annotations.NullMarked;
