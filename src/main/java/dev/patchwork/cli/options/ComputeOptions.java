package dev.patchwork.cli.options;

import dev.patchwork.cli.commands.RunLauncher;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.run.Experiment;
import dev.patchwork.study.Trials;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where {@code run} and {@code resume} compute. */
public final class ComputeOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores).")
  private @Nullable Integer threads;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Mixin private ReportOption report = new ReportOption();

  public List<String> overrides() {
    return threads == null ? List.of() : List.of("engine.threads=" + threads);
  }

  /** Refuses what cannot run, before any folder is made. */
  public List<String> prepare(Trials trials, Terminal terminal) {
    List<String> residents = Experiment.prepare(trials, cluster.check(trials.scenario()));
    trials.warnings().forEach(terminal::warn);
    return residents;
  }

  public RunLauncher launcher() {
    return new RunLauncher(cluster, report);
  }
}
