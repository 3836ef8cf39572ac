package dev.patchwork.observation;

import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.interventions.Intervention;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What a code in an event log means.
 *
 * @param changes what one unit of the event does to the counts
 * @param bulk whether a record is shown once with its amount, and not once for each unit
 */
public record EventType(Kind kind, String name, List<Reaction.Change> changes, boolean bulk) {

  public enum Kind {
    REACTION,
    DEPARTURE,
    ARRIVAL,
    INTERVENTION,
    /** A neighbour's reaction, at the primed end. */
    EFFECT,
    /** Hidden: sets the count of the one changed species, ahead of its intervention's record. */
    COUNT;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The codes that come first in every log: a COUNT for each species, then each intervention. */
  public static List<EventType> common(Model model) {
    List<EventType> types = new ArrayList<>();
    for (int s = 0; s < model.species().size(); s++) {
      types.add(
          new EventType(
              Kind.COUNT, model.species().get(s), List.of(new Reaction.Change(s, 1)), true));
    }
    for (Intervention intervention : model.interventions()) {
      types.add(new EventType(Kind.INTERVENTION, intervention.name(), List.of(), false));
    }
    return types;
  }

  /**
   * The codes that come last if there are transfers: a departure and an arrival for each species.
   */
  public static List<EventType> ofTransfers(Model model, boolean bulk) {
    List<EventType> types = new ArrayList<>();
    for (int s = 0; s < model.species().size() && model.forcing().transfers().isPresent(); s++) {
      String name = model.species().get(s) + " (transfer)";
      types.add(new EventType(Kind.DEPARTURE, name, List.of(new Reaction.Change(s, -1)), bulk));
      types.add(new EventType(Kind.ARRIVAL, name, List.of(new Reaction.Change(s, 1)), bulk));
    }
    return types;
  }

  /** The place of a transfer's code among those. */
  public static int ofTransfer(int species, double amount) {
    return 2 * species + (amount < 0 ? 0 : 1);
  }

  /** Applies an amount of this event to the counts at an offset. */
  public void apply(double amount, double[] counts, int offset) {
    for (int i = 0; i < changes.size(); i++) {
      int slot = offset + changes.get(i).species();
      counts[slot] = kind == Kind.COUNT ? amount : counts[slot] + amount * changes.get(i).amount();
    }
  }
}
