package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.Terminal;
import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.model.InputException;
import dev.patchwork.report.ReportPage;
import dev.patchwork.run.stored.StoredRun;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Write a run's report.html again, also while it is unfinished.",
    footer = "  patchwork report runs/grid")
public final class ReportCommand implements CliCommand {
  @Parameters(paramLabel = "DIR", description = "A run folder.")
  private Path path = Path.of("");

  @Option(
      names = {"--colour", "--color"},
      paramLabel = "FORMULA",
      description = "Colour the movie by this formula, such as 'I / (S + I)'. May be repeated.")
  private List<String> colours = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A new file for the page (default: DIR/report.html).")
  private @Nullable Path out;

  @Override
  public int perform(Terminal terminal) {
    StoredRun run = StoredRun.open(path).unedited();
    List<String> warnings = run.doubts();
    warnings.forEach(terminal::warn);
    Path page = out == null ? ReportPage.placeFor(run.folder()) : out;
    if (out != null && Files.exists(out)) {
      throw new InputException("--out " + out + " exists already; choose another file");
    }
    ReportPage.write(run, ReferenceCurveCalculator::new, warnings, colours, page);
    terminal.print(page.toString());
    return 0;
  }
}
