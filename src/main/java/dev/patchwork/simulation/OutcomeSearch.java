package dev.patchwork.simulation;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.ReplacedState;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.RunningSums;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.ValueRange;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.observation.EventType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the event inside a tentative window that meets an outcome. That needs every event in time
 * order, which is dear, so bounds on the totals rule out most windows first.
 */
final class OutcomeSearch {
  private final TrialSetup setup;
  private final boolean foundByBlock;

  /** The most that one event can change each total. */
  private final double[] reach;

  private final double[] totals;
  private final int species;

  /** Null unless outcomes read sums over patches. */
  private final @Nullable RunningSums sums;

  private final boolean interventionsHide;

  /** The outcome that stands for a {@link Goal#pause}. Meeting it undoes no intervention. */
  private final int level;

  private boolean levelMetBriefly;
  private long eventsSinceKnown;
  private double lastEvent;

  OutcomeSearch(Dynamics dynamics, boolean foundByBlock) {
    setup = dynamics.setup();
    level = setup.goal().pause().isPresent() ? setup.outcomes().size() - 1 : Integer.MAX_VALUE;
    this.foundByBlock = foundByBlock;
    species = setup.model().species().size();
    sums = setup.watchedTerms().length == 0 ? null : new RunningSums(setup);
    interventionsHide =
        (sums != null || setup.model().neighbourhood().isPresent())
            && ReplacedStates.Need.of(setup).any();
    totals = new double[sums == null ? species : setup.model().measures()];
    reach = new double[totals.length];
    double ends = setup.model().neighbourhood().isPresent() ? 2 : 1;
    for (EventType type : dynamics.eventTypes()) {
      if (type.kind() == EventType.Kind.REACTION || type.kind() == EventType.Kind.EFFECT) {
        type.changes()
            .forEach(
                c ->
                    reach[c.species()] = Math.max(reach[c.species()], ends * Math.abs(c.amount())));
      }
    }
    if (setup.model().interventions().stream()
        .anyMatch(i -> i.trigger() instanceof Intervention.When)) {
      Arrays.fill(reach, 0x1p53);
    }
  }

  /** The first outcome that a census meets, or −1. */
  int met(double[] present, BlockReport[] reports) {
    int outcome = foundByBlock ? reports[0].collected().outcome() : setup.outcome(present);
    return outcome < 0 && levelMetBriefly ? level : outcome;
  }

  boolean isLevel(int outcome) {
    return outcome == level;
  }

  void know(double[] exactTotals) {
    System.arraycopy(exactTotals, 0, totals, 0, totals.length);
    eventsSinceKnown = 0;
  }

  /** Whether a further window of this many events could meet an outcome. */
  boolean possibleAfter(long events) {
    if (sums != null) {
      // Nothing bounds what one event does to a formula of a patch.
      return events > 0;
    }
    eventsSinceKnown += events;
    ValueRange[] ranges = new ValueRange[totals.length];
    Arrays.setAll(
        ranges,
        s ->
            new ValueRange(
                Math.max(0, totals[s] - reach[s] * eventsSinceKnown),
                totals[s] + reach[s] * eventsSinceKnown));
    return events > 0
        && !setup.outcomes().stream()
            .allMatch(
                o ->
                    ValueRange.of(o.formula(), ranges, setup.pointModel().parameters())
                        .surelyFalse());
  }

  /** The first time in a traced window at which an outcome may hold, or infinity. */
  double search(BlockReport[] reports) {
    EventRecords all = new EventRecords();
    for (BlockReport report : reports) {
      EventRecords changes = Objects.requireNonNull(report.changes());
      for (int r = 0; r < changes.size(); r++) {
        all.add(changes, r);
      }
    }
    int[] order = all.inTimeOrder();
    know(new double[totals.length]);
    if (sums != null) {
      sums.clear();
    }
    lastEvent = all.time(order[order.length - 1]);
    for (int i = 0; i < order.length; i++) {
      int change = order[i];
      double time = all.time(change);
      if (sums != null && all.code(change) >= species) {
        sums.add(all.code(change), all.amount(change), all.patch(change));
      } else {
        totals[all.code(change)] += all.amount(change);
      }
      int next = i + 1 == order.length || all.time(order[i + 1]) > time ? -1 : order[i + 1];
      int intervened = next < 0 || all.code(next) > 0 ? EventRecords.NOBODY : all.neighbour(next);
      // The interventions at the two ends of a hop have no order here, so a census must tell.
      boolean unordered =
          intervened != EventRecords.NOBODY
              && (interventionsHide
                  || (all.neighbour(change) != EventRecords.NOBODY
                      && all.neighbour(change) != intervened));
      if (time >= 0
          && (next < 0 || intervened != EventRecords.NOBODY)
          && (unordered || (sums == null ? setup.outcome(totals) >= 0 : sums.mayMeet(totals)))) {
        return time;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /**
   * The earliest replaced states that meet an outcome which the present totals do not give, or
   * none.
   */
  List<ReplacedState> deciding(double[] present, BlockReport[] reports) {
    levelMetBriefly = false;
    List<ReplacedState> brief = new ArrayList<>();
    for (BlockReport report : reports) {
      brief.addAll(report.collected().brief());
    }
    if (brief.isEmpty()) {
      return List.of();
    }
    for (List<ReplacedState> states : ReplacedState.byStage(brief)) {
      double[] then = present.clone();
      for (ReplacedState state : states) {
        for (int s = 0; s < totals.length; s++) {
          then[s] += state.difference()[s];
        }
      }
      int outcome = setup.outcome(then);
      levelMetBriefly |= outcome == level;
      if (outcome >= 0 && outcome != level) {
        return outcome == setup.outcome(present) ? List.of() : states;
      }
    }
    return List.of();
  }

  /** The time of the last event in the window searched last, or −∞. */
  double lastEvent() {
    return lastEvent;
  }
}
