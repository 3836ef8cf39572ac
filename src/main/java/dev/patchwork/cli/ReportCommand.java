package dev.patchwork.cli;

import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.experiment.Resumption;
import dev.patchwork.report.ReportPage;
import dev.patchwork.results.RunFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write a run's report.html again, also while it is unfinished.",
    footer = "  patchwork report runs/grid")
final class ReportCommand implements CliCommand {
  @Parameters(paramLabel = "DIR", description = "A run folder.")
  private Path path = Path.of("");

  @Option(
      names = {"--colour", "--color"},
      paramLabel = "FORMULA",
      description = "Colour the movie by this formula, such as 'I / (S + I)'. May be repeated.")
  private List<String> colours = new ArrayList<>();

  @Override
  public int perform(Terminal terminal) {
    RunFolder folder = RunFolder.open(path);
    List<String> warnings = Resumption.doubts(folder);
    warnings.forEach(terminal::warn);
    ReportPage.write(folder, ReferenceCurveCalculator::new, warnings, colours);
    terminal.print(folder.file(RunFolder.REPORT).toString());
    return 0;
  }
}
