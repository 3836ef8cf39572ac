package dev.patchwork.dynamics.lottery;

import dev.patchwork.model.Model;
import dev.patchwork.model.Reaction;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The event records of a block's recorded patches, by founding type. */
final class LotteryLog {
  /** The groups of codes that follow the common ones, each with a code for every type. */
  enum Entry {
    DEPARTURE,
    ARRIVAL,
    DEATH,
    RECRUIT;

    EventType eventType(String name, int type) {
      return switch (this) {
        case DEPARTURE -> new EventType(EventType.Kind.DEPARTURE, name, List.of(), true);
        case ARRIVAL -> new EventType(EventType.Kind.ARRIVAL, name, List.of(), true);
        case DEATH -> reaction(name + "-death", type, -1);
        case RECRUIT -> reaction(name + "-recruit", type, 1);
      };
    }

    private static EventType reaction(String name, int type, int change) {
      return new EventType(
          EventType.Kind.REACTION, name, List.of(new Reaction.Change(type, change)), true);
    }
  }

  /** Sums one patch's propagules by neighbour and type, until they are written. */
  static final class Traffic implements Dispersal.Flow {
    private final Map<Long, Double> amounts = new TreeMap<>();

    @Override
    public void add(int neighbour, long variant, double amount) {
      amounts.merge((long) neighbour << Integer.SIZE | Variant.type(variant), amount, Double::sum);
    }
  }

  private final int types;
  private final int common;
  private final double[] sums;
  private EventRecords events = new EventRecords();

  LotteryLog(Model model) {
    types = model.species().size();
    common = EventType.common(model).size();
    sums = new double[types];
  }

  static List<EventType> eventTypes(Model model) {
    List<EventType> all = new ArrayList<>(EventType.common(model));
    List<String> names = model.species();
    for (Entry entry : Entry.values()) {
      for (int type = 0; type < names.size(); type++) {
        all.add(entry.eventType(names.get(type), type));
      }
    }
    all.addAll(EventType.ofTransfers(model, true));
    return List.copyOf(all);
  }

  /** Writes the traffic and empties it. */
  void propagules(double time, int patch, Entry entry, Traffic traffic) {
    traffic.amounts.forEach(
        (key, amount) ->
            events.add(
                time, patch, code(entry, key.intValue()), (int) (key >> Integer.SIZE), amount));
    traffic.amounts.clear();
  }

  void adults(double time, int patch, Entry entry, VariantAmounts tally) {
    tally.byType(types, sums, 0);
    for (int type = 0; type < types; type++) {
      if (sums[type] > 0) {
        events.add(time, patch, code(entry, type), EventRecords.NOBODY, sums[type]);
      }
    }
  }

  void intervention(double time, LotteryPatch patch, int intervention) {
    events.addIntervention(time, patch.id, intervention, types, patch.state, 0);
  }

  int size() {
    return events.size();
  }

  void clear() {
    events.truncate(0);
  }

  EventRecords take() {
    EventRecords taken = events;
    events = new EventRecords();
    return taken;
  }

  void transfer(double time, int patch, int type, double amount, int other) {
    events.add(
        time,
        patch,
        common + Entry.values().length * types + EventType.ofTransfer(type, amount),
        other,
        Math.abs(amount));
  }

  private int code(Entry entry, int type) {
    return common + entry.ordinal() * types + type;
  }
}
