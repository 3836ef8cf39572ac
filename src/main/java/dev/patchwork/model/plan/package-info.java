/** What a scenario asks beyond its model: replicates, sweeps, outcomes and output. */
@NullMarked
package dev.patchwork.model.plan;

import org.jspecify.annotations.NullMarked;
