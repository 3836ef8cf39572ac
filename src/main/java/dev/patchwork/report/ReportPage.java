package dev.patchwork.report;

import dev.patchwork.store.RunFolder;

/** Builds report.html from a run folder alone. */
public final class ReportPage {
  private ReportPage() {}

  public static void write(RunFolder folder) {}
}
