package dev.patchwork.model.plan;

import java.time.Duration;
import java.util.OptionalDouble;

/**
 * The {@code output} block.
 *
 * @param patchesEvery empty for the default, and infinite for {@code never}
 * @param events the recorded patches, ascending
 */
public record OutputSettings(OptionalDouble patchesEvery, int[] events, Duration checkpointEvery) {}
