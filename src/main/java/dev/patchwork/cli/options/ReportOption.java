package dev.patchwork.cli.options;

import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.report.ReportPage;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.RunFolder;
import picocli.CommandLine.Option;

/** Whether a command that finishes a run writes its report. */
public final class ReportOption {
  @Option(names = "--no-report", description = "Write no report; the report command can later.")
  private boolean omitted;

  /** Returns whether it has written one. An older one would show other results, and goes. */
  public boolean write(RunFolder folder) {
    if (omitted) {
      DurableFiles.delete(folder.file(RunFolder.REPORT));
    } else {
      ReportPage.write(folder, ReferenceCurveCalculator::new);
    }
    return !omitted;
  }
}
