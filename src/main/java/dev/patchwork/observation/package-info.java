/** What a simulation gives out, and a run folder stores. */
@NullMarked
package dev.patchwork.observation;

import org.jspecify.annotations.NullMarked;
