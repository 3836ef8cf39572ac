package dev.patchwork.dynamics.kernel;

import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.observation.EventType;
import java.util.List;

/** The codes of a reaction network's events in the log, and what each means. */
public final class EventCodes {
  private final Model model;
  private final ReactionNetwork network;
  private final int[] movers;
  private final int reactions;
  private final int firstReaction;

  EventCodes(Model model, ReactionNetwork network, int[] movers) {
    this.model = model;
    this.network = network;
    this.movers = movers;
    reactions = network.reactions().size();
    firstReaction = network.species().size() + model.interventions().size();
  }

  /** A channel's event in the patch that fires it. */
  public int own(int channel) {
    return channel < reactions ? reaction(channel) : departure(channel - reactions);
  }

  /** The same at the link's other end. */
  public int other(int channel) {
    return channel < reactions ? effect(channel) : arrival(channel - reactions);
  }

  public int reaction(int reaction) {
    return firstReaction + reaction;
  }

  public int departure(int mover) {
    return reaction(reactions) + 2 * mover;
  }

  public int arrival(int mover) {
    return departure(mover) + 1;
  }

  private int effect(int reaction) {
    return departure(movers.length) + reaction;
  }

  public int transfer(int moved, double amount) {
    return effect(model.neighbourhood().isPresent() ? reactions : 0)
        + EventType.ofTransfer(moved, amount);
  }

  public List<EventType> eventTypes() {
    List<EventType> types = EventType.common(model);
    boolean leaps = model.method().leaps();
    for (Reaction reaction : network.reactions()) {
      types.add(new EventType(EventType.Kind.REACTION, reaction.name(), reaction.changes(), leaps));
    }
    for (int mover : movers) {
      String name = network.species().get(mover);
      types.add(
          new EventType(
              EventType.Kind.DEPARTURE, name, List.of(new Reaction.Change(mover, -1)), leaps));
      types.add(
          new EventType(
              EventType.Kind.ARRIVAL, name, List.of(new Reaction.Change(mover, 1)), leaps));
    }
    for (int r = 0; r < reactions && model.neighbourhood().isPresent(); r++) {
      types.add(
          new EventType(
              EventType.Kind.EFFECT,
              network.reactions().get(r).name(),
              network.reactions().get(r).across().orElse(List.of()),
              false));
    }
    types.addAll(EventType.ofTransfers(model, leaps));
    return types;
  }
}
