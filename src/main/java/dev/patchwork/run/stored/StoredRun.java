package dev.patchwork.run.stored;

import dev.patchwork.model.InputException;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Part;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.Checkpoints;
import dev.patchwork.results.Origin;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.run.migration.OlderRun;
import dev.patchwork.run.tables.EventChanges;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run folder that is open for reading. Its tables, report and recorded events need only the
 * {@link #outline}. Resuming, replaying and reference curves need its {@link #scenario} too.
 */
public class StoredRun {
  protected static final String OTHER_STEPS = "did not fit its steps to their error";

  private final RunFolder folder;
  private final RunInfo info;
  private @Nullable Outline outline;
  private @Nullable Trials trials;

  protected StoredRun(RunFolder folder, RunInfo info) {
    this.folder = folder;
    this.info = info;
  }

  public static StoredRun open(Path path) {
    return of(RunFolder.open(path));
  }

  public static StoredRun of(RunFolder folder) {
    RunInfo info = folder.info();
    return info.format() == RunInfo.FORMAT
        ? new StoredRun(folder, info)
        : OlderRun.of(folder, info);
  }

  /** Empty if the folder holds no run that can be read. */
  public static Optional<RunInfo> infoIn(RunFolder folder) {
    try {
      return Optional.of(of(folder).info());
    } catch (InputException | RunFailure e) {
      return Optional.empty();
    }
  }

  public final RunFolder folder() {
    return folder;
  }

  public final RunInfo info() {
    return info;
  }

  public Outline outline() {
    outline = outline == null ? folder.outline() : outline;
    return outline;
  }

  public Origin origin() {
    return info.origin();
  }

  public Checkpoints checkpoints() {
    return folder.checkpoints();
  }

  /** What the codes of the event log mean in one replicate. */
  public List<EventType> eventTypes(int trial, long replicate) {
    List<EventType> typical = outline().recording().types();
    return info.files().contains(RunFolder.EVENT_CHANGES)
        ? EventChanges.read(folder, typical, trial, replicate)
        : typical;
  }

  /** What speaks against its results, and its own warnings do not say. */
  public List<String> faults() {
    return List.of();
  }

  /** Those, and the tables that are not as the run left them. */
  public final List<String> doubts() {
    return Stream.concat(
            folder.changedTables().stream()
                .map(
                    name ->
                        name + " has changed since the run, so it may not hold what was simulated"),
            faults().stream())
        .toList();
  }

  /** Refuses a folder whose scenario or input files no longer describe its results. */
  public final StoredRun unedited() {
    edit()
        .ifPresent(
            what -> {
              throw new InputException(
                  what
                      + " since the run began, so it does not describe these results; undo the change, or run the scenario afresh into another folder");
            });
    return this;
  }

  protected Optional<String> edit() {
    return folder.editedInput();
  }

  /** Refuses a part of a job array, which has no tables. */
  public final StoredRun whole() {
    Part part = outline().trials().part();
    if (part != null) {
      throw new InputException(
          folder.path()
              + " is "
              + part.text()
              + " of a run, and has no tables; join the parts with patchwork merge");
    }
    return this;
  }

  /** Whether today's code computes this run from its scenario. */
  public final boolean isReproducible() {
    return origin().superseded().isEmpty();
  }

  /** Refuses a run that is not; {@code purpose} is such as "replayed". */
  public final Scenario scenario(String purpose, List<String> overrides) {
    if (!isReproducible()) {
      throw refusal(purpose, origin().superseded());
    }
    return forTables(overrides);
  }

  /** Refuses a run whose very events today's code would not give. */
  public final StoredRun replayable() {
    if (isReproducible() && origin().otherSteps()) {
      throw refusal("replayed", OTHER_STEPS);
    }
    return this;
  }

  private InputException refusal(String purpose, String cause) {
    return new InputException(
        "%s cannot be %s: it was made by %s, which %s. Only that release can reproduce it. Its files are unchanged; for today's results, run its %s afresh into another folder"
            .formatted(folder.path(), purpose, origin().release(), cause, RunFolder.SCENARIO));
  }

  /** Likewise without overrides, read only once. */
  public final Trials trials(String purpose) {
    trials = trials == null ? new Trials(scenario(purpose, List.of())) : trials;
    return trials;
  }

  /** A scenario with this run's columns, trials and times, whether or not it is reproducible. */
  public Scenario forTables(List<String> overrides) {
    return ScenarioLoader.loadStored(folder.file(RunFolder.SCENARIO), overrides).named(info.name());
  }

  /** Whether its rows and those that today's code would add fit together. */
  public boolean continues() {
    return true;
  }

  /** Makes this folder, or a copy of its checkpoints, ready to be written to. Needs the lock. */
  public void prepareWriting(RunFolder target) {}
}
