package dev.patchwork.cli.commands;

import dev.patchwork.cli.FileNameEncoding;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.ClusterOptions;
import dev.patchwork.cli.options.ReportOption;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.PartMerge;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Join the parts of a job array into one run folder.",
    footer = "  patchwork merge parts/* --out runs/grid")
public final class MergeCommand implements CliCommand {
  @Parameters(paramLabel = "DIR", arity = "1..*", description = "The parts' folders, in any order.")
  private List<Path> paths = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", required = true, description = "The run folder.")
  private Path out = Path.of("");

  @Option(names = "--overwrite", description = "Replace the results in a folder that is not empty.")
  private boolean overwrite;

  @Mixin private ReportOption report = new ReportOption();

  @Override
  public int perform(Terminal terminal) {
    PartMerge parts = PartMerge.of(paths);
    FileNameEncoding.requireReachable(out);
    parts.requireApart(out);
    RunFolder folder = RunFolder.at(out, overwrite);
    FolderManifest.requireNoEditLost(folder, paths.get(0));
    return new RunLauncher(new ClusterOptions(), report)
        .launch(
            parts.trials(),
            folder,
            terminal,
            (pools, monitor) -> Experiment.merge(parts, folder, monitor));
  }
}
