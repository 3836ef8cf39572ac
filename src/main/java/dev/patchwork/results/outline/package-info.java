/** What a run folder stores of its scenario, so that its results can be read without it. */
@NullMarked
package dev.patchwork.results.outline;

import org.jspecify.annotations.NullMarked;
