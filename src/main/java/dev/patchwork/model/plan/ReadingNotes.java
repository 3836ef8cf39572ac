package dev.patchwork.model.plan;

import java.util.List;

/**
 * What reading a scenario's files showed, and its values alone do not.
 *
 * @param warnings each with its file and line
 * @param doubts likewise, what a new scenario would be refused for, and a stored one is not
 * @param remarks likewise, how a data file was understood
 * @param seedDrawn whether the user gave no seed
 */
public record ReadingNotes(
    List<String> warnings,
    List<String> doubts,
    List<String> remarks,
    boolean seedDrawn,
    List<IndexedEntry> indexed) {
  public static final ReadingNotes NONE =
      new ReadingNotes(List.of(), List.of(), List.of(), false, List.of());
}
