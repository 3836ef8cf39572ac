package dev.patchwork.experiment;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Scenario;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.scenario.ScenarioLoader;
import java.util.List;
import java.util.Optional;

/** Reads a run folder's scenario, under its original name and by the rules that it ran by. */
public final class StoredScenario {
  private StoredScenario() {}

  /** Refuses a scenario or input file that has been edited. */
  public static Scenario load(RunFolder folder, List<String> overrides) {
    (folder.info().format() == 1 ? editedInFormatOne(folder) : folder.editedInput())
        .ifPresent(
            what -> {
              throw new InputException(
                  what
                      + " since the run began, so it does not describe these results; undo the change, or run the scenario afresh into another folder");
            });
    return unverified(folder, overrides);
  }

  /** Format 1 lists no files, so they follow from its scenario, if that can still be read. */
  static Optional<List<String>> filesOfFormatOne(RunFolder folder) {
    try {
      Scenario scenario = unverified(folder, List.of());
      return Optional.of(
          FolderManifest.of(scenario.source(), OpenTables.names(new Trials(scenario))).own());
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private static Scenario unverified(RunFolder folder, List<String> overrides) {
    RunInfo info = folder.info();
    return ScenarioLoader.loadStored(folder.file(RunFolder.SCENARIO), info.firstFormat(), overrides)
        .named(info.name());
  }

  /** Format 1 has the checksum and the end time in its checkpoints alone. */
  private static Optional<String> editedInFormatOne(RunFolder folder) {
    return folder
        .checkpoints()
        .latestSound()
        .filter(
            latest -> {
              Scenario stored = unverified(folder, List.of());
              double until = stored.run().until();
              // An extension that was stopped early has a later end than its checkpoint.
              boolean sameEnd =
                  until == latest.until()
                      || (until > latest.until()
                          && folder.info().status() != RunInfo.Status.COMPLETE);
              return !sameEnd || latest.fingerprint() != folder.fingerprint(stored.source());
            })
        .map(unused -> folder.file(RunFolder.SCENARIO) + " or an input file beside it has changed");
  }
}
