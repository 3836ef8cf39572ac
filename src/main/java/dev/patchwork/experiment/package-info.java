/** Replicates, sweeps, outcomes and invasions. */
@NullMarked
package dev.patchwork.experiment;

import org.jspecify.annotations.NullMarked;
