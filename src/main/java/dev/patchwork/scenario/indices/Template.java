package dev.patchwork.scenario.indices;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A formula, an equation or a name as it was written, cut at whatever an index can change. */
record Template(List<Template.Part> parts) {
  private static final Set<String> COMPARISONS =
      Set.of("==", "!=", "<", "<=", ">", ">=", "≠", "≤", "≥");

  sealed interface Part {}

  record Text(String text) implements Part {}

  /** An index, a word of one, or any other name. A word may be in single quotes. */
  record Name(String name, boolean quoted) implements Part {}

  /** Such as X[i + 1]. */
  record Member(String family, List<Template> subscripts) implements Part {}

  /** Such as sum(X[j] for j if j != i). */
  record Sum(Template term, List<String> over, Optional<Template> condition) implements Part {}

  /** Its only part other than blank text, or null. */
  @Nullable Part alone() {
    // The parser puts a text before and after every other part.
    boolean bare =
        parts.size() == 3
            && parts.get(0) instanceof Text before
            && before.text().isBlank()
            && parts.get(2) instanceof Text after
            && after.text().isBlank();
    return bare ? parts.get(1) : null;
  }

  /** The name that the part at a place is directly compared with, on this side of it: −1 or 1. */
  Optional<Name> comparedWith(int place, int side) {
    int other = place + 2 * side;
    return other >= 0
            && other < parts.size()
            && parts.get(place + side) instanceof Text sign
            && COMPARISONS.contains(sign.text().strip())
            && parts.get(other) instanceof Name name
        ? Optional.of(name)
        : Optional.empty();
  }

  boolean hasSum() {
    return parts.stream().anyMatch(Sum.class::isInstance);
  }

  /** Adds the names that it mentions and no sum runs over, in their order. */
  void addFreeNames(Set<String> names) {
    for (Part part : parts) {
      if (part instanceof Name name && !name.quoted()) {
        names.add(name.name());
      } else if (part instanceof Member member) {
        member.subscripts().forEach(subscript -> subscript.addFreeNames(names));
      } else if (part instanceof Sum sum) {
        Set<String> inner = new LinkedHashSet<>();
        sum.term().addFreeNames(inner);
        sum.condition().ifPresent(condition -> condition.addFreeNames(inner));
        sum.over().forEach(inner::remove);
        names.addAll(inner);
      }
    }
  }
}
