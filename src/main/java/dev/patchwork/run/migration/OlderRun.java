package dev.patchwork.run.migration;

import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.observation.EventType;
import dev.patchwork.results.Checkpoints;
import dev.patchwork.results.JsonFiles;
import dev.patchwork.results.Origin;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.run.stored.StoredRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A run folder of an older format, seen as one of the present format. Reading it changes no file,
 * so its own release can still open it.
 */
public final class OlderRun extends StoredRun {
  private final Release release;
  private @Nullable OlderScenario scenario;
  private @Nullable Origin origin;

  private OlderRun(RunFolder folder, RunInfo info, Release release) {
    super(folder, info);
    this.release = release;
  }

  public static StoredRun of(RunFolder folder, RunInfo info) {
    if (info.format() == 1) {
      return new OlderRun(folder, FormatOneFiles.listed(folder, info), Release.FIRST);
    }
    Object first = JsonFiles.fields(folder.file(RunFolder.INFO)).get("first_format");
    return new OlderRun(folder, info, first == null ? Release.SECOND : Release.FIRST);
  }

  private OlderScenario older() {
    scenario = scenario == null ? new OlderScenario(folder(), info()) : scenario;
    return scenario;
  }

  @Override
  public Outline outline() {
    return older().outline();
  }

  @Override
  public Origin origin() {
    if (origin == null) {
      Optional<String> cause =
          older()
              .difference()
              .or(() -> ChangedReadings.in(older().tree(), older().trials()))
              .or(
                  () ->
                      info().format() == 1
                          ? FirstReleaseFaults.inDynamics(older().trials())
                          : Optional.empty());
      origin =
          new Origin(
              release.title,
              cause.orElse(""),
              OlderSteps.differ(older().trials().scenario().model()));
    }
    return origin;
  }

  @Override
  public Checkpoints checkpoints() {
    return OlderCheckpoints.in(folder());
  }

  @Override
  public List<EventType> eventTypes(int trial, long replicate) {
    return older().trials().eventTypes(trial, replicate);
  }

  @Override
  public List<String> faults() {
    List<String> causes =
        new ArrayList<>(isReproducible() ? List.of() : List.of(origin().superseded()));
    Scenario read = older().trials().scenario();
    List<String> faults = new ArrayList<>();
    if (origin().otherSteps()) {
      causes.add(OTHER_STEPS);
    }
    if (info().format() == 1) {
      causes.addAll(FirstReleaseFaults.inNumbers(read));
      // That format kept no warnings.
      faults.addAll(isReproducible() ? older().trials().warnings() : List.of());
    }
    causes.forEach(
        cause ->
            faults.add(
                "this run was made by "
                    + release.title
                    + ", which "
                    + cause
                    + "; run its scenario afresh to check the results"));
    read.reading()
        .doubts()
        .forEach(
            doubt ->
                faults.add(doubt + " (the run took it as it stands, and a new run refuses it)"));
    return faults;
  }

  @Override
  protected Optional<String> edit() {
    return info().format() == 1
        ? FormatOneFiles.edit(folder(), info(), () -> outline().timing().until())
        : super.edit();
  }

  @Override
  public Scenario forTables(List<String> overrides) {
    return overrides.isEmpty() ? older().trials().scenario() : older().load(overrides);
  }

  @Override
  public boolean continues() {
    Scenario read = older().trials().scenario();
    return !(info().format() == 1 && read.method().isRateEquations())
        // Their checkpoints hold the repeats' spread in another form.
        && !(read.run().plan().rare().isPresent() && read.run().plan().part().isEmpty())
        && !ChangedReadings.widensState(read)
        && OlderSteps.canGoOn(read)
        && !ChangedReadings.roundedTimes(older().tree(), read, release);
  }

  /** Each step leaves a folder that opens, as its run.json is replaced last. */
  @Override
  public void prepareWriting(RunFolder target) {
    if (folder().has(RunFolder.OUTLINE) && !isOutline()) {
      throw new InputException(
          folder().file(RunFolder.OUTLINE)
              + " is in the way of a file that Patchwork writes; move it");
    }
    OlderCheckpoints.in(target)
        .rewrite(
            checkpoint ->
                continues() ? OlderSteps.converted(checkpoint, older().trials()) : checkpoint);
  }

  private boolean isOutline() {
    try {
      folder().outline();
      return true;
    } catch (InputException e) {
      return false;
    }
  }
}
