package dev.patchwork.cli;

import dev.patchwork.curves.ComputedCurves;
import dev.patchwork.experiment.CoordinatorPoolFactory;
import dev.patchwork.experiment.Experiment;
import dev.patchwork.experiment.RunMonitor;
import dev.patchwork.experiment.Trials;
import dev.patchwork.model.RunFailure;
import dev.patchwork.report.ReportPage;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where {@code run} and {@code resume} compute, and what both do around the computing. */
final class ComputeOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  private @Nullable Integer threads;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  List<String> overrides() {
    return threads == null ? List.of() : List.of("engine.threads=" + threads);
  }

  /** Refuses what cannot run, before any folder is made. */
  List<String> prepare(Trials trials, Terminal terminal) {
    List<String> residents = Experiment.prepare(trials, cluster.check(trials.scenario()));
    trials.warnings().forEach(terminal::warn);
    return residents;
  }

  int compute(
      Trials trials,
      RunFolder folder,
      Terminal terminal,
      BiFunction<CoordinatorPoolFactory, RunMonitor, RunInfo> experiment) {
    return terminal.despiteLostOutput(() -> finish(trials, folder, terminal, experiment));
  }

  private int finish(
      Trials trials,
      RunFolder folder,
      Terminal terminal,
      BiFunction<CoordinatorPoolFactory, RunMonitor, RunInfo> experiment) {
    terminal.flush();
    terminal.interruption().runStarted();
    if (cluster.listens()) {
      terminal.interruption().portOpened();
    }
    RunMonitor monitor = new ProgressDisplay(terminal, trials.scenario(), trials.replicates());
    RunInfo info;
    try {
      info = cluster.withSite(monitor, site -> experiment.apply(site, monitor));
    } catch (RunFailure e) {
      reportWhatThereIs(folder, e);
      throw e;
    }
    if (info.status() == RunInfo.Status.INTERRUPTED || !terminal.sharesScreen()) {
      info.warnings().stream().skip(info.startWarnings()).forEach(terminal::warn);
    }
    if (info.status() == RunInfo.Status.INTERRUPTED) {
      terminal.tell(
          "Interrupted. To go on from the last checkpoint: patchwork resume "
              + Formatting.quoted(folder.path()));
      return Main.INTERRUPTED;
    }
    terminal.flush();
    new ClosingSummary(folder, trials, terminal).print(info);
    terminal.flush();
    ReportPage.write(folder, ComputedCurves::new);
    terminal.print(
        "Results are in "
            + folder.path()
            + "; open "
            + folder.file(RunFolder.REPORT)
            + " to see them.");
    return 0;
  }

  private static void reportWhatThereIs(RunFolder folder, RunFailure failure) {
    try {
      if (folder.has(RunFolder.TOTALS) && folder.info().status() == RunInfo.Status.FAILED) {
        ReportPage.write(folder, ComputedCurves::new);
      }
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
  }
}
