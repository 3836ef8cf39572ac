/** Estimates and intervals from replicates. */
@NullMarked
package dev.patchwork.run.statistics;

import org.jspecify.annotations.NullMarked;
