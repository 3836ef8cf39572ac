package dev.patchwork.scenario.indices;

import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;

/** The names that entries get, alike whether indices repeat them or not. */
public final class EntryNames {
  private EntryNames() {}

  /** What an intervention without a name is called, such as "set X" or "thin X Y". */
  public static String effect(ConfigNode item) {
    List<String> words = new ArrayList<>();
    for (String key : List.of("set", "keep")) {
      if (!item.get(key).entries().isEmpty()) {
        words.add(key.equals("set") ? "set" : "thin");
        words.addAll(item.get(key).entries().keySet());
      }
    }
    if (words.isEmpty()) {
      item.reject("does nothing; give it set or keep");
    }
    return String.join(" ", words);
  }

  /** A key with subscripts, spelt in one way. */
  public static String spelt(String key) {
    return key.replaceAll("\\s", "").replace(",", ", ");
  }
}
