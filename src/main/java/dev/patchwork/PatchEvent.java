package dev.patchwork;

import dev.patchwork.expression.NumberText;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.results.LoggedEvent;
import java.util.List;
import java.util.OptionalInt;

/** Something that happened in a patch. */
public final class PatchEvent {
  private final LoggedEvent event;
  private final List<String> species;

  PatchEvent(LoggedEvent event, List<String> species) {
    this.event = event;
    this.species = species;
  }

  public double time() {
    return event.time();
  }

  /** "reaction", "departure", "arrival", "intervention", or "effect" for a neighbour's reaction. */
  public String kind() {
    return event.type().kind().key();
  }

  /** The reaction, moving species or intervention. */
  public String name() {
    return event.type().name();
  }

  /** The other patch of a departure, an arrival or a reaction on a link. */
  public OptionalInt neighbour() {
    return event.neighbour() == EventRecords.NOBODY
        ? OptionalInt.empty()
        : OptionalInt.of(event.neighbour());
  }

  /** One, except in a lottery, whose events are a generation's recruits, deaths or propagules. */
  public double amount() {
    return event.amount();
  }

  /** A species' count in the patch after the event. */
  public double count(String name) {
    if (!species.contains(name)) {
      throw new IllegalArgumentException("no species '" + name + "' among " + species);
    }
    return event.counts()[species.indexOf(name)];
  }

  @Override
  public String toString() {
    return NumberText.exact(time()) + " " + kind() + " " + name();
  }
}
