package dev.patchwork.engine;

import java.util.Optional;

/** Consecutive replicates of one trial. The first goes on from a snapshot, if there is one. */
public record Batch(int trial, long first, int count, Optional<Snapshot> from) {}
