package dev.patchwork.run;

import dev.patchwork.results.Origin;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.stream.Stream;

/** What is known of a run before it computes anything, and goes into its run.json. */
record Prologue(Origin origin, List<String> warnings) {
  static Prologue of(Trials trials) {
    return new Prologue(Origin.PRESENT, trials.warnings());
  }

  /** The stored scenario is resolved, and cannot give all the warnings that its source gave. */
  static Prologue of(StoredRun run) {
    return new Prologue(
        run.origin(),
        Stream.concat(run.info().knownAtStart().stream(), run.faults().stream()).toList());
  }
}
