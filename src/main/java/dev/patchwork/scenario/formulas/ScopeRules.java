package dev.patchwork.scenario.formulas;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Optional;

/** Refuses a formula that reads what its place does not {@link Sees see}. */
final class ScopeRules {
  private final List<String> species;
  private final PatchTerms patchTerms;

  ScopeRules(List<String> species, PatchTerms patchTerms) {
    this.species = species;
    this.patchTerms = patchTerms;
  }

  /** The formula, or a stand-in if it reads what it may not. */
  Expression checked(Expression formula, Sees sees, String preface, ConfigNode at) {
    boolean refused =
        sees != Sees.ANYTHING
            && formula.anyLeaf(
                leaf -> {
                  Optional<String> complaint = complaint(leaf, sees);
                  complaint.ifPresent(text -> at.reject(preface + text));
                  return complaint.isPresent();
                });
    return refused ? Constant.ONE : formula;
  }

  private Optional<String> complaint(Expression leaf, Sees sees) {
    if (leaf instanceof Expression.Primed other) {
      return sees.link
          ? complaint(other.leaf(), sees)
          : Optional.of(
              "cannot use a prime, which only a reaction network's reactions and movement, and space.weight, can");
    }
    if (leaf instanceof Expression.Gathered && !(sees.link && sees.counts)) {
      return Optional.of(
          sees.totals
              ? "can use neighbours(...) only inside total(...) or average(...)"
              : "cannot use neighbours(...), which only a reaction network's rates and observables can");
    }
    if (leaf instanceof Expression.LinkValue column && !sees.link) {
      return Optional.of(
          "cannot use '"
              + column.name()
              + "', which only a link has"
              + (sees == Sees.RATE ? "; put it in space.weight" : ""));
    }
    if (leaf instanceof Expression.Named && !sees.place) {
      return complaint(Place.PATCH, sees).map(text -> text.replace("'patch'", "'name'"));
    }
    if (leaf instanceof Expression.SeriesValue) {
      return complaint(Place.TIME, sees);
    }
    if (leaf instanceof Place place && !sees.allows(place)) {
      boolean local = sees.totals && place != Place.TIME;
      return Optional.of(
          local
              ? "is for all patches together, so it can use '"
                  + place.key()
                  + "' only inside total(...) or average(...)"
              : notHere(place, sees));
    }
    if (leaf instanceof Slot slot && slot.index() >= species.size()) {
      if (!sees.totals) {
        return Optional.of("cannot sum over patches, which only observables and outcomes can do");
      }
      boolean timed = patchTerms.term(slot).readsTime();
      if (sees == Sees.TOTALS && patchTerms.term(slot).readsNeighbours()) {
        return Optional.of("cannot use neighbours(...); state the outcome in counts");
      }
      return timed && sees == Sees.TOTALS
          ? Optional.of(notHere(Place.TIME, sees))
          : Optional.empty();
    }
    return leaf instanceof Slot slot && !sees.counts
        ? Optional.of("cannot depend on the count '" + species.get(slot.index()) + "'")
        : Optional.empty();
  }

  private static String notHere(Place place, Sees sees) {
    if (place != Place.TIME) {
      return "cannot use '"
          + place.key()
          + "'; give a parameter its value by place in patches instead";
    }
    return "cannot depend on time"
        + switch (sees) {
          case PARAMETERS, SET_TIME ->
              "; what changes with time goes in formulas, or straight into a rate";
          case COUNTS -> "; for an intervention at set times, use at or every";
          case TOTALS -> "; end the run at a time with run.until";
          default -> "";
        };
  }
}
