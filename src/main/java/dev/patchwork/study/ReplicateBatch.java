package dev.patchwork.study;

import dev.patchwork.observation.Snapshot;
import java.util.Optional;

/** Consecutive replicates of one trial. The first goes on from a snapshot, if there is one. */
public record ReplicateBatch(int trial, long first, int count, Optional<Snapshot> from) {}
