package dev.patchwork.contract.reference;

import static dev.patchwork.contract.reference.Term.number;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model at one sweep point, with its state laid out in an array. Each patch has its counts, its
 * parameters (NaN until set there) and a flag for each intervention. The last slot is the outcome,
 * counted from 1.
 */
public final class BoundModel {
  final ModelSpec model;
  final int patches;
  final List<Jump> jumps = new ArrayList<>();

  private final Map<String, Term> definitions;
  private final Map<String, Integer> offsets = new HashMap<>();
  private final int width;

  /** A change of counts, with its rate. */
  record Jump(int[] slots, int[] amounts, JumpRate rate) {}

  interface JumpRate {
    double in(double[] state, double time, boolean whole);
  }

  public BoundModel(ModelSpec model, Map<String, Double> point) {
    this.model = model;
    patches = model.space.patches();
    definitions = new HashMap<>(model.parameters);
    point.forEach((parameter, value) -> definitions.put(parameter, number(value)));
    for (String parameter : model.parameters.keySet()) {
      definitions.put("parameters." + parameter, requireNonNull(definitions.get(parameter)));
    }
    Stream.concat(model.species.stream(), model.parameters.keySet().stream())
        .forEach(key -> offsets.put(key, offsets.size()));
    model.switches.forEach(one -> offsets.put(one.name(), offsets.size()));
    width = offsets.size() + model.interventions.size();
    addReactions();
    addHops();
    model.switches.forEach(this::addSwitch);
  }

  private void addSwitch(SwitchSpec one) {
    int[] slots = slots(Forecast.TOTAL, one.name());
    int[] up = IntStream.of(slots).map(slot -> 1).toArray();
    int[] down = IntStream.of(slots).map(slot -> -1).toArray();
    jumps.add(new Jump(slots, up, (state, time, whole) -> one.onRate() * (1 - state[slots[0]])));
    jumps.add(new Jump(slots, down, (state, time, whole) -> one.offRate() * state[slots[0]]));
  }

  /** Reactions with the same changes become one jump. */
  private void addReactions() {
    Map<List<Integer>, List<ReactionSpec>> alike = new LinkedHashMap<>();
    model.reactions.stream().filter(ReactionSpec::isOnLinks).forEach(this::addOnLinks);
    for (ReactionSpec reaction :
        model.reactions.stream().filter(one -> !one.isOnLinks()).toList()) {
      alike
          .computeIfAbsent(
              model.species.stream().map(reaction::change).toList(), changes -> new ArrayList<>())
          .add(reaction);
    }
    alike.forEach(
        (changes, reactions) ->
            IntStream.range(0, patches).forEach(patch -> addReaction(patch, changes, reactions)));
  }

  private void addReaction(int patch, List<Integer> changes, List<ReactionSpec> reactions) {
    int[] changed = IntStream.range(0, changes.size()).filter(s -> changes.get(s) != 0).toArray();
    jumps.add(
        new Jump(
            IntStream.of(changed).map(s -> patch * width + s).toArray(),
            IntStream.of(changed).map(changes::get).toArray(),
            (state, time, whole) -> {
              NamedValues values = in(state, patch, time);
              double sum = 0;
              for (ReactionSpec reaction : reactions) {
                sum += reaction.firingRate(values, whole);
              }
              return sum;
            }));
  }

  private void addOnLinks(ReactionSpec reaction) {
    for (SpaceSpec.Arc arc :
        model.space.arcs().stream().filter(one -> one.to() != SpaceSpec.OUTSIDE).toList()) {
      Map<Integer, Integer> changes = new TreeMap<>();
      model.species.forEach(
          species ->
              changes.putAll(
                  Map.of(
                      slot(arc.from(), species),
                      reaction.change(species),
                      slot(arc.to(), species),
                      reaction.change(species + "'"))));
      changes.values().removeIf(amount -> amount == 0);
      jumps.add(
          new Jump(
              changes.keySet().stream().mapToInt(slot -> slot).toArray(),
              changes.values().stream().mapToInt(amount -> amount).toArray(),
              (state, time, whole) ->
                  arc.weight() * reaction.firingRate(on(state, arc, time), whole)));
    }
  }

  /** Beyond an absorbing edge there is nobody. */
  NamedValues on(double[] state, SpaceSpec.Arc arc, double time) {
    return key ->
        !key.endsWith("'")
            ? in(state, arc.from(), time).get(key)
            : arc.to() == SpaceSpec.OUTSIDE
                ? 0
                : in(state, arc.to(), time).get(key.substring(0, key.length() - 1));
  }

  private void addHops() {
    model.movement.forEach(
        (species, rate) -> {
          for (SpaceSpec.Arc arc : model.space.arcs()) {
            int from = slot(arc.from(), species);
            boolean primed = rate.text().contains("'");
            boolean lost = arc.to() == SpaceSpec.OUTSIDE;
            jumps.add(
                new Jump(
                    lost ? new int[] {from} : new int[] {from, slot(arc.to(), species)},
                    lost ? new int[] {-1} : new int[] {-1, 1},
                    (state, time, whole) ->
                        state[from]
                            * arc.weight()
                            * rate.of(
                                primed ? on(state, arc, time) : in(state, arc.from(), time))));
          }
        });
  }

  int slot(int patch, String key) {
    return patch * width + requireNonNull(offsets.get(key), key);
  }

  int flag(int patch, int intervention) {
    return patch * width + offsets.size() + intervention;
  }

  int outcomeSlot() {
    return patches * width;
  }

  boolean isRunning(double[] state) {
    return state[outcomeSlot()] == 0;
  }

  /** The slots of a species in one patch, or in all for {@link Forecast#TOTAL}. */
  int[] slots(int patch, String species) {
    return IntStream.range(0, patches)
        .filter(p -> patch == p || patch == Forecast.TOTAL)
        .map(p -> slot(p, species))
        .toArray();
  }

  NamedValues in(double[] state, int patch, double time) {
    return new NamedValues() {
      @Override
      public double neighbours(Term term) {
        return model.space.arcs().stream()
            .filter(arc -> arc.to() == patch)
            .mapToDouble(arc -> arc.weight() * term.of(in(state, arc.from(), time)))
            .sum();
      }

      @Override
      public double get(String key) {
        Integer offset = offsets.get(key);
        if (offset != null && !Double.isNaN(state[patch * width + offset])) {
          return state[patch * width + offset];
        }
        int line = patch / model.space.columns();
        int layer = line / model.space.rows();
        return switch (key) {
          case "time" -> time;
          case "patch" -> patch;
          case "column" -> patch % model.space.columns();
          case "row" -> line % model.space.rows();
          case "layer" -> layer;
          default -> requireNonNull(definitions.get(key), key).of(this);
        };
      }
    };
  }

  NamedValues totals(double[] state) {
    return key -> {
      if (!model.species.contains(key)) {
        return in(state, 0, 0).get(key);
      }
      double sum = 0;
      for (int patch = 0; patch < patches; patch++) {
        sum += state[slot(patch, key)];
      }
      return sum;
    };
  }

  /** The counts and parameters before anything has happened. */
  double[] start() {
    double[] state = new double[outcomeSlot() + 1];
    for (int patch = 0; patch < patches; patch++) {
      NamedValues values = in(state, patch, 0);
      for (String parameter : model.parameters.keySet()) {
        state[slot(patch, parameter)] = Double.NaN;
      }
      for (SwitchSpec one : model.switches) {
        state[slot(patch, one.name())] = one.startsOn();
      }
      Map<String, Term> counts = new HashMap<>(model.initial);
      for (PatchRuleSpec rule : model.patchRules) {
        if (rule.where().of(values) == 0) {
          continue;
        }
        if (model.species.contains(rule.target())) {
          counts.put(rule.target(), rule.value());
        } else {
          state[slot(patch, rule.target())] = rule.value().of(values);
        }
      }
      for (Map.Entry<String, Term> count : counts.entrySet()) {
        state[slot(patch, count.getKey())] = count.getValue().of(values);
      }
    }
    return state;
  }

  /** A term's total over the patches at the start. */
  public double startingTotal(Term term) {
    return term.of(totals(start()));
  }

  /**
   * The timed interventions that are due at each tick, in the order listed. A break in a forcing
   * has none.
   */
  TreeMap<Integer, List<Integer>> timetable() {
    TreeMap<Integer, List<Integer>> due = new TreeMap<>();
    NamedValues values = in(start(), 0, 0);
    model.transfers.forEach(
        transfer -> due.put(transfer.tick(), new ArrayList<>(List.of(TransferSpec.DUE))));
    for (int i = 0; i < model.interventions.size(); i++) {
      Occasion occasion = model.interventions.get(i).occasion();
      IntStream ticks = IntStream.empty();
      if (occasion instanceof Occasion.Listed listed) {
        ticks = listed.times().stream().mapToInt(time -> (int) Math.round(time.of(values)));
      } else if (occasion instanceof Occasion.Repeated repeated) {
        int interval = (int) Math.round(repeated.interval().of(values));
        int first = (int) Math.round(repeated.first().orElse(repeated.interval()).of(values));
        ticks = IntStream.iterate(first, tick -> tick <= model.until, tick -> tick + interval);
      }
      for (int tick : ticks.filter(tick -> tick <= model.until).toArray()) {
        due.computeIfAbsent(tick, key -> new ArrayList<>()).add(i);
      }
    }
    model.forcings.forEach(
        forcing ->
            forcing.breaks().stream()
                .filter(tick -> tick < model.until)
                .forEach(tick -> due.putIfAbsent(tick, List.of())));
    return due;
  }

  /** Every tick with a sample or a timed intervention, and the interventions due then. */
  TreeMap<Integer, List<Integer>> stops() {
    TreeMap<Integer, List<Integer>> stops = timetable();
    model.sampleTicks().forEach(tick -> stops.putIfAbsent(tick, List.of()));
    return stops;
  }
}
