package dev.patchwork.study;

import dev.patchwork.dynamics.Block;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.simulation.Audience;
import dev.patchwork.simulation.Replicate;
import java.util.Optional;

/** A replicate runs from its start to its end. */
record PlainRun(Trials trials, Replicate replicate) implements Study {
  @Override
  public void run(Trial trial, long number, int count, Optional<Snapshot> from, Audience out) {
    trial.prepare(replicate, trial.goal());
    replicate.observe(trials.sampling(trial.index(), number), out);
    if (from.isPresent()) {
      replicate.resume(trial.key(number), from.get());
    } else {
      replicate.expect(
          new Block.Upcoming(
              count,
              i -> trial.key(number + i),
              time -> trials.sampling(trial.index(), number + 1).after(time)));
      replicate.start(trial.key(number));
    }
    replicate.advance(Double.POSITIVE_INFINITY);
  }
}
