package dev.patchwork.engine;

import dev.patchwork.observation.Snapshot;

/**
 * The state at the end of a {@link Leg}, which the next one starts from.
 *
 * @param environment its counts; empty without one
 */
record Handover(Snapshot snapshot, double[] totals, double[] environment) {}
