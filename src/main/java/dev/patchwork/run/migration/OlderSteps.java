package dev.patchwork.run.migration;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.model.Model;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.Snapshot;
import dev.patchwork.observation.ValidityReadings;
import dev.patchwork.random.RandomStreams;
import dev.patchwork.results.Checkpoint;
import dev.patchwork.results.WarningState;
import dev.patchwork.simulation.Replicate;
import dev.patchwork.study.Trial;
import dev.patchwork.study.Trials;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Runs of formats 1 and 2 took steps of one length, and never exact ones in their place. They go on
 * from their counts.
 */
final class OlderSteps {
  private static final int LEAP_SLOTS = 7;

  private OlderSteps() {}

  static boolean differ(Model model) {
    return model.method().hasWindow() || takesExactSteps(model);
  }

  /** Without movement, split always took them. */
  private static boolean takesExactSteps(Model model) {
    return model.numerics().exactSteps().isPresent() && model.couplesPatches();
  }

  /** Exact steps have other sums over links, which shift all that follows a patch's counts. */
  static boolean canGoOn(Scenario scenario) {
    Model model = scenario.model();
    return !takesExactSteps(model)
        || (!scenario.run().plan().hasStages()
            && (model.neighbourhood().isEmpty()
                || (model.interventions().isEmpty() && model.forcing().environment().isEmpty())));
  }

  /** Its readings had another meaning. */
  static Checkpoint converted(Checkpoint old, Trials trials) {
    WarningState warnings =
        new WarningState(ValidityReadings.NONE, old.warnings().topics(), old.warnings().idle());
    return old.with(
        old.snapshot()
            .map(
                snapshot ->
                    converted(
                        snapshot,
                        trials,
                        trials.trial(old.trial(), old.replicate()),
                        old.replicate())),
        warnings);
  }

  private static Snapshot converted(Snapshot old, Trials trials, Trial trial, long number) {
    Model model = trials.scenario().model();
    int width = Double.BYTES * trials.setup(trial, trial.goal()).pointModel().width();
    Map<Integer, byte[]> patches = entries(old);
    if (model.method().leaps()) {
      int gap = width + Double.BYTES * LEAP_SLOTS;
      int added = Double.BYTES * (KernelModel.LEAP_SLOTS - LEAP_SLOTS);
      patches.replaceAll(
          (patch, bytes) ->
              ByteBuffer.allocate(bytes.length + added)
                  .put(bytes, 0, gap)
                  .position(gap + added)
                  .put(bytes, gap, bytes.length - gap)
                  .array());
      return snapshot(old, patches);
    }
    if (!takesExactSteps(model)) {
      return old;
    }
    Replicate replicate = Replicate.of(model);
    replicate.bind(trial.values());
    replicate.start(trial.key(number));
    Map<Integer, byte[]> fresh = entries(replicate.save(null).snapshot());
    int kept = model.neighbourhood().isEmpty() ? width : Double.BYTES * model.species().size();
    fresh.forEach(
        (patch, bytes) ->
            System.arraycopy(Objects.requireNonNull(patches.get(patch)), 0, bytes, 0, kept));
    replicate.resume(trial.key(number), snapshot(old, fresh));
    replicate.reseed(RandomStreams.derive(trial.key(number), Double.doubleToLongBits(old.time())));
    replicate.change(TimedChanges.NONE);
    return replicate.save(null).snapshot();
  }

  private static Map<Integer, byte[]> entries(Snapshot snapshot) {
    Map<Integer, byte[]> entries = new TreeMap<>();
    for (byte[] part : snapshot.parts()) {
      for (ByteBuffer in = ByteBuffer.wrap(part); in.hasRemaining(); ) {
        int patch = in.getInt();
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        entries.put(patch, bytes);
      }
    }
    return entries;
  }

  private static Snapshot snapshot(Snapshot old, Map<Integer, byte[]> entries) {
    return new Snapshot(
        old.time(),
        old.events(),
        entries.entrySet().stream()
            .map(
                entry ->
                    ByteBuffer.allocate(2 * Integer.BYTES + entry.getValue().length)
                        .putInt(entry.getKey())
                        .putInt(entry.getValue().length)
                        .put(entry.getValue())
                        .array())
            .toList());
  }
}
