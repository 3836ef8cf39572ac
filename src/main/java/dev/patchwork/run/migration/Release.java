package dev.patchwork.run.migration;

/** The releases that wrote older formats. Both called themselves 1.0.0. */
enum Release {
  FIRST("Patchwork 1.0.0 (commit 2526b9e)"),
  SECOND("Patchwork 1.0.0 (commit 47bf299)");

  final String title;

  Release(String title) {
    this.title = title;
  }
}
