package dev.patchwork.results;

import dev.patchwork.observation.EventType;

/**
 * An event as users see it.
 *
 * @param neighbour the other patch of a departure or arrival, or {@link EventRecords#NOBODY}
 * @param amount 1 unless the type is bulk
 * @param counts the patch's counts after the event
 */
public record LoggedEvent(
    double time, EventType type, int neighbour, double amount, double[] counts) {}
