package dev.patchwork.scenario.description;

import dev.patchwork.model.plan.IndexedEntry;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Describes a block's items, with one line for all that an entry with indices has given. */
final class IndexedLines {
  private IndexedLines() {}

  /**
   * {@code key} names an item as {@link IndexedEntry#copies} does, and {@code line} describes it
   * alone.
   */
  static List<String> of(
      List<IndexedEntry> indexed,
      String block,
      int count,
      IntFunction<String> key,
      IntFunction<String> line) {
    List<IndexedEntry> entries =
        indexed.stream().filter(entry -> entry.block().equals(block)).toList();
    Map<String, Integer> givers = new HashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      for (String copy : entries.get(i).copies()) {
        givers.put(copy, i);
      }
    }
    List<String> lines = new ArrayList<>();
    BitSet shown = new BitSet();
    for (int item = 0; item < count; item++) {
      Integer giver = givers.get(key.apply(item));
      if (giver == null) {
        lines.add(line.apply(item));
      } else if (!shown.get(giver)) {
        shown.set(giver);
        int size = entries.get(giver).copies().size();
        lines.add(entries.get(giver).written() + (size == 1 ? "" : " (" + size + " times)"));
      }
    }
    return lines;
  }
}
