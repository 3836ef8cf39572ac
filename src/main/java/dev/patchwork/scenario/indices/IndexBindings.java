package dev.patchwork.scenario.indices;

import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.files.NameSuggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The indices, and the value that each has at the moment. */
final class IndexBindings {
  private final Map<String, Index> indices;

  /** For each index that has a value, a cell with the value's place. In the order of binding. */
  private final Map<String, int[]> bound = new LinkedHashMap<>();

  /** What is done for each combination of values. */
  interface Visit {
    void run() throws SyntaxException;
  }

  IndexBindings(Map<String, Index> indices) {
    this.indices = indices;
  }

  Map<String, Index> all() {
    return indices;
  }

  Index named(String name) throws SyntaxException {
    Index index = indices.get(name);
    if (index == null) {
      throw new SyntaxException(NameSuggestions.unknown("index", name, indices.keySet()));
    }
    return index;
  }

  boolean isBound(String name) {
    return bound.containsKey(name);
  }

  /** The indices that these mention and that have no value yet, in the order of first mention. */
  List<Index> freeIn(List<Template> templates) {
    Set<String> names = new LinkedHashSet<>();
    templates.forEach(template -> template.addFreeNames(names));
    List<Index> free = new ArrayList<>();
    for (String name : names) {
      Index index = indices.get(name);
      if (index != null && !isBound(name)) {
        free.add(index);
      }
    }
    return free;
  }

  static double combinations(List<Index> over) {
    return over.stream().mapToDouble(Index::size).reduce(1, (a, b) -> a * b);
  }

  /** The last index changes fastest. */
  void forEach(List<Index> over, Visit visit) throws SyntaxException {
    if (over.isEmpty()) {
      visit.run();
      return;
    }
    Index index = over.get(0);
    List<Index> rest = over.subList(1, over.size());
    int[] place = new int[1];
    int[] outer = bound.put(index.name(), place);
    try {
      for (; place[0] < index.size(); place[0]++) {
        forEach(rest, visit);
      }
    } finally {
      bound.compute(index.name(), (unused, inner) -> outer);
    }
  }

  /** Where the index's present value stands among its values. */
  int place(Index index) throws SyntaxException {
    int[] place = bound.get(index.name());
    if (place == null) {
      throw new SyntaxException(
          "the index "
              + index.name()
              + " has no value here; sum over it, as in sum(... for "
              + index.name()
              + "), which no other function can, or name it on the left, as in \"f["
              + index.name()
              + "]\" = ...");
    }
    return place[0];
  }

  /** Such as " (i = 3, stage = egg)", or nothing. */
  String describe() {
    StringJoiner values = new StringJoiner(", ", " (", ")").setEmptyValue("");
    bound.forEach(
        (name, place) -> {
          Index index = Objects.requireNonNull(indices.get(name));
          values.add(
              name
                  + " = "
                  + (index.words().isEmpty()
                      ? NumberText.exact(index.values()[place[0]])
                      : index.labels().get(place[0])));
        });
    return values.toString();
  }

  /** Such as "_3_egg". */
  String suffix(List<Index> over) throws SyntaxException {
    StringBuilder suffix = new StringBuilder();
    for (Index index : over) {
      suffix.append('_').append(index.labels().get(place(index)));
    }
    return suffix.toString();
  }

  boolean isWord(String word) {
    return indices.values().stream().anyMatch(index -> index.words().contains(word));
  }

  /**
   * A word's number, where no index is at hand to count it in. Indices that have a value come
   * first.
   */
  double number(String word) throws SyntaxException {
    List<Index> listing =
        indices.values().stream().filter(index -> index.words().contains(word)).toList();
    boolean anyBound = listing.stream().anyMatch(index -> isBound(index.name()));
    int[] places =
        listing.stream()
            .filter(index -> !anyBound || isBound(index.name()))
            .mapToInt(index -> index.words().indexOf(word))
            .distinct()
            .toArray();
    if (places.length != 1) {
      throw new SyntaxException(
          places.length == 0
              ? "no index has the word '" + word + "'"
              : "the word '"
                  + word
                  + "' has different places in different indices; compare it with one directly, as in "
                  + listing.get(0).name()
                  + " == "
                  + word);
    }
    return places[0] + 1;
  }

  /** The names of the indices and their words. */
  List<String> vocabulary() {
    return indices.values().stream()
        .flatMap(index -> Stream.concat(Stream.of(index.name()), index.words().stream()))
        .distinct()
        .toList();
  }
}
