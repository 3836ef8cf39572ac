package dev.patchwork.model;

import java.util.List;

/**
 * What reading a scenario's files showed, and its values alone do not.
 *
 * @param warnings each with its file and line
 * @param decimalTimes whether repeating times are sums of decimals. Otherwise some were converted
 *     to fractions such as 1/24
 * @param seedDrawn whether the user gave no seed
 */
public record ReadingNotes(
    List<String> warnings, boolean decimalTimes, boolean seedDrawn, List<IndexedEntry> indexed) {
  public static final ReadingNotes NONE = new ReadingNotes(List.of(), false, false, List.of());
}
