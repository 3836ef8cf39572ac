package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.interventions.Intervention;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps a block's latest {@link ReplacedState replaced states}. An outcome counts however briefly
 * it holds, so a replicate may have to end in them. Where no outcome could tell, nothing is kept.
 */
public final class ReplacedStates {
  private final int species;
  private final int width;
  private final Need need;
  private final Map<Integer, Instant> byPatch = new HashMap<>();

  /** A patch's states ahead of each intervention of one instant, and its counts after the last. */
  private record Instant(double time, List<Entry> entries, double[] after) {}

  private record Entry(int stage, boolean judged, double[] counts, Runnable restore) {}

  /**
   * The interventions that can hide an outcome.
   *
   * @param conditional the {@code when} interventions that change a count which an outcome reads
   * @param timed whether a timed one does, under a method that steps right up to its time
   * @param sums present if outcomes read sums over patches, whose terms are then kept too
   */
  public record Need(Set<Integer> conditional, boolean timed, Optional<TrialSetup> sums) {
    public static final Need NONE = new Need(Set.of(), false, Optional.empty());

    public static Need of(TrialSetup setup) {
      Set<Expression> read = new HashSet<>();
      setup.outcomes().forEach(outcome -> outcome.formula().forEachLeaf(read::add));
      boolean sums = setup.watchedTerms().length > 0;
      List<Intervention> all = setup.model().interventions();
      Map<Boolean, Set<Integer>> hiding =
          IntStream.range(0, all.size())
              .filter(
                  i ->
                      sums
                          || Stream.concat(all.get(i).set().stream(), all.get(i).keep().stream())
                              .anyMatch(
                                  change ->
                                      change.target() instanceof Expression.Slot
                                          && read.contains(change.target())))
              .boxed()
              .collect(
                  Collectors.groupingBy(
                      i -> all.get(i).trigger() instanceof Intervention.When, Collectors.toSet()));
      // Where events have times of their own, the state before a timed intervention has lasted.
      boolean steps =
          setup.model().population().inGenerations() || setup.model().method().hasFixedSteps();
      return new Need(
          hiding.getOrDefault(true, Set.of()),
          steps && hiding.containsKey(false),
          sums ? Optional.of(setup) : Optional.empty());
    }

    public boolean any() {
      return timed || !conditional.isEmpty();
    }
  }

  public ReplacedStates(int species, Need need) {
    this.species = species;
    width = need.sums().map(setup -> setup.model().measures()).orElse(species);
    this.need = need;
  }

  /** Whether anything is ever kept. */
  public boolean active() {
    return need.any();
  }

  /**
   * Called ahead of each intervention.
   *
   * @param stage above 0, and higher than at the call before in this patch and instant
   * @param started false for the states ahead of the timed interventions of time 0
   */
  void before(
      int intervention,
      int stage,
      boolean started,
      int patch,
      double time,
      double[] state,
      int offset,
      Runnable restore) {
    double[] counts = new double[width];
    measure(patch, state, offset, counts);
    Instant instant = byPatch.get(patch);
    if (instant == null || instant.time != time) {
      instant = new Instant(time, new ArrayList<>(), new double[width]);
      byPatch.put(patch, instant);
    }
    if (instant.entries.isEmpty() && need.timed() && time > 0) {
      instant.entries.add(new Entry(0, true, counts, restore));
    }
    instant.entries.add(
        new Entry(stage, started && need.conditional().contains(intervention), counts, restore));
  }

  /** Called with the state that each intervention leaves. */
  void after(int patch, double[] state, int offset) {
    measure(patch, state, offset, Objects.requireNonNull(byPatch.get(patch)).after);
  }

  private void measure(int patch, double[] state, int offset, double[] out) {
    System.arraycopy(state, offset, out, 0, species);
    need.sums().ifPresent(setup -> setup.measure(patch, 0, state, offset, out, 0));
  }

  /** A patch's replaced states, if it had any at this time. */
  public List<ReplacedState> of(int patch, double time) {
    Instant instant = byPatch.get(patch);
    if (instant == null || instant.time != time) {
      return List.of();
    }
    List<ReplacedState> states = new ArrayList<>();
    int left = (int) instant.entries.stream().filter(entry -> entry.stage > 0).count();
    for (Entry entry : instant.entries) {
      double[] difference = new double[width];
      Arrays.setAll(difference, s -> entry.counts[s] - instant.after[s]);
      states.add(new ReplacedState(entry.stage, entry.judged, patch, difference, left));
      left -= entry.stage > 0 ? 1 : 0;
    }
    return states;
  }

  public List<ReplacedState> at(double time) {
    return byPatch.isEmpty()
        ? List.of()
        : byPatch.keySet().stream().flatMap(patch -> of(patch, time).stream()).toList();
  }

  /** Puts the patches back into their states of this time and stage. The replicate then ends. */
  public void restore(double time, int stage) {
    for (Instant instant : byPatch.values()) {
      if (instant.time == time) {
        instant.entries.stream()
            .filter(entry -> entry.stage >= stage)
            .findFirst()
            .ifPresent(entry -> entry.restore.run());
      }
    }
    clear();
  }

  /** For a patch that runs its window again. */
  public void forget(int patch) {
    if (!byPatch.isEmpty()) {
      byPatch.remove(patch);
    }
  }

  public void clear() {
    if (!byPatch.isEmpty()) {
      byPatch.clear();
    }
  }
}
