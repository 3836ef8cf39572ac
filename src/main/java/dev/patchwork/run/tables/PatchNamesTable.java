package dev.patchwork.run.tables;

import dev.patchwork.model.space.Space;
import dev.patchwork.results.FileMark;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableWriter;
import java.util.List;

/** Writes patch-names.csv. */
public final class PatchNamesTable {
  private PatchNamesTable() {}

  public static void write(RunFolder folder, Space space) {
    if (!space.names().isEmpty()) {
      try (TableWriter table =
          new TableWriter(
              folder.file(RunFolder.PATCH_NAMES), List.of("patch", "name"), FileMark.EMPTY)) {
        for (int patch = 0; patch < space.patches(); patch++) {
          table.whole(patch).text(space.name(patch)).endRow();
        }
      }
    }
  }
}
