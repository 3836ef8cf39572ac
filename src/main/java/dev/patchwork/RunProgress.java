package dev.patchwork;

/**
 * How far a run has come.
 *
 * @param share of the work, from 0 to 1; NaN if that cannot be known
 * @param time of the earliest replicate that is under way
 * @param replicates those that are finished
 * @param events simulated since the run was started or resumed
 */
public record RunProgress(double share, double time, long replicates, long events) {}
