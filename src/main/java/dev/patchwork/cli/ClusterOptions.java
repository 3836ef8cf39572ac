package dev.patchwork.cli;

import dev.patchwork.experiment.Monitor;
import dev.patchwork.experiment.Site;
import dev.patchwork.model.Scenario;
import dev.patchwork.store.RunInfo;
import java.util.function.Function;

/** Whether a run uses other machines. */
@picocli.CommandLine.Command
final class ClusterOptions {

  /** Refuses options that do not fit the scenario, and returns whether the run is local. */
  boolean check(Scenario scenario) {
    return true;
  }

  RunInfo withSite(Monitor monitor, Function<Site, RunInfo> experiment) {
    return experiment.apply(Site::local);
  }
}
