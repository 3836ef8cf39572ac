/** Reads the files of series, with their dates. */
@NullMarked
package dev.patchwork.scenario.series;

import org.jspecify.annotations.NullMarked;
