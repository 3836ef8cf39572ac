package dev.patchwork.simulation;

/**
 * Where an advance has stopped.
 *
 * @param over whether the replicate has ended; otherwise it has paused
 * @param outcome the place of the goal's outcome that has ended it; −1 or beyond them if none has
 * @param events those since time 0
 */
public record Stop(boolean over, int outcome, double time, long events) {}
