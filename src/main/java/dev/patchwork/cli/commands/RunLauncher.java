package dev.patchwork.cli.commands;

import dev.patchwork.cli.Main;
import dev.patchwork.cli.console.ClosingSummary;
import dev.patchwork.cli.console.Formatting;
import dev.patchwork.cli.console.ProgressDisplay;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.ClusterOptions;
import dev.patchwork.cli.options.ReportOption;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Part;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.study.Trials;
import java.util.Optional;
import java.util.function.BiFunction;

/** What {@code run} and {@code resume} do around the computing: progress, summary and report. */
public final class RunLauncher {
  private final ClusterOptions cluster;
  private final ReportOption report;

  public RunLauncher(ClusterOptions cluster, ReportOption report) {
    this.report = report;
    this.cluster = cluster;
  }

  int launch(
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
    RunMonitor monitor =
        new ProgressDisplay(terminal, trials.scenario().timeUnit(), trials.replicates());
    RunInfo info;
    try {
      info = cluster.withPools(monitor, pools -> experiment.apply(pools, monitor));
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
    Optional<Part> part = trials.scenario().run().plan().part();
    if (part.isPresent()) {
      info.warnings().forEach(warning -> terminal.print("warning: " + warning));
      terminal.print(
          "Done: "
              + part.get().text()
              + " is in "
              + folder.path()
              + ". Join all parts for the tables: patchwork merge DIR... --out DIR");
      return 0;
    }
    new ClosingSummary(StoredRun.of(folder), terminal).print();
    terminal.flush();
    terminal.print(
        "Results are in "
            + folder.path()
            + (report.write(folder)
                ? "; open " + folder.file(RunFolder.REPORT) + " to see them."
                : "."));
    return 0;
  }

  private void reportWhatThereIs(RunFolder folder, RunFailure failure) {
    try {
      if (folder.has(RunFolder.TOTALS) && folder.info().status() == RunInfo.Status.FAILED) {
        report.write(folder);
      }
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
  }
}
