package dev.patchwork.scenario.sbml;

import static dev.patchwork.expression.Operator.AND;
import static dev.patchwork.expression.Operator.EQUAL;
import static dev.patchwork.expression.Operator.IF;
import static dev.patchwork.expression.Operator.NOT;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Place;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.interventions.Intervention;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Gives SBML's meaning to events that fire at one instant. Interventions fire one after another,
 * each on the state that the last one left. So an event that may fire while another waits first
 * saves that one's values in further parameters, with the time, and the other then uses those.
 */
public final class SimultaneousEventRewriter {
  private static final Constant NEVER = new Constant(-1);

  /**
   * An event as an intervention.
   *
   * @param condition its trigger in terms of the time itself
   * @param changes the species and parameters that it changes, directly or not
   */
  public record Translated(
      SbmlModel.Event event,
      Expression condition,
      Intervention.Trigger trigger,
      List<Assignment> set,
      Set<Expression> changes) {}

  private final List<Translated> events;
  private final Set<Double> ticks;
  private final BiFunction<String, Constant, Expression> newParameter;
  private static final String SAVED_AT = "_saved_at";
  private final List<List<Assignment>> own = new ArrayList<>();
  private final List<List<Assignment>> added = new ArrayList<>();
  private final long watchers;
  private final boolean continuous;

  /**
   * @param ticks the times at which triggers that watch both the time and the state can change
   * @param continuous whether a count can reach its threshold at a given time, as under ode
   * @param newParameter adds a parameter, from a wish for its name and its value
   */
  public SimultaneousEventRewriter(
      List<Translated> events,
      Set<Double> ticks,
      boolean continuous,
      BiFunction<String, Constant, Expression> newParameter) {
    this.continuous = continuous;
    this.events = events;
    this.ticks = ticks;
    this.newParameter = newParameter;
    watchers = events.stream().filter(e -> e.trigger() instanceof Intervention.When).count();
    for (Translated event : events) {
      own.add(new ArrayList<>(event.set()));
      added.add(new ArrayList<>());
    }
    IntStream.range(0, events.size()).forEach(this::protect);
  }

  /** All that an event must set. */
  public List<Assignment> set(int event) {
    List<Assignment> all = new ArrayList<>(own.get(event));
    all.addAll(added.get(event));
    return List.copyOf(all);
  }

  /** The events that may fire after this one's trigger has turned true and before it does. */
  private List<Integer> ahead(int index) {
    if (!(events.get(index).trigger() instanceof Intervention.At at)) {
      // A later one gets ahead only if a third event sets this one off.
      return IntStream.range(0, watchers > 2 ? events.size() : index)
          .filter(i -> i != index && events.get(i).trigger() instanceof Intervention.When)
          .boxed()
          .toList();
    }
    Set<Double> times = Set.copyOf(at.times());
    List<Integer> ahead = new ArrayList<>();
    for (int i = 0; i < index; i++) {
      if (events.get(i).trigger() instanceof Intervention.At other
          && !Collections.disjoint(times, other.times())) {
        ahead.add(i);
      }
    }
    if (continuous
        || !ahead.isEmpty()
        || times.contains(0.0)
        || !Collections.disjoint(ticks, times)) {
      IntStream.range(0, events.size())
          .filter(i -> events.get(i).trigger() instanceof Intervention.When)
          .forEach(ahead::add);
    }
    return ahead;
  }

  private List<Integer> changing(List<Integer> candidates, Expression formula) {
    return candidates.stream()
        .filter(i -> formula.anyLeaf(events.get(i).changes()::contains))
        .toList();
  }

  private void protect(int index) {
    Translated event = events.get(index);
    List<Integer> ahead = ahead(index);
    List<Integer> switching = changing(ahead, event.condition());
    List<Assignment> set = own.get(index);
    List<Integer> exposed =
        IntStream.range(0, event.event().early() ? set.size() : 0)
            .filter(k -> !set.get(k).value().equals(set.get(k).target()))
            .filter(k -> !changing(ahead, set.get(k).value()).isEmpty())
            .boxed()
            .toList();
    boolean cancellable = !event.event().persistent() && !switching.isEmpty();
    if (!exposed.isEmpty() || (cancellable && switching.size() > 1)) {
      save(index, ahead, exposed, switching);
    }
    if (cancellable) {
      set.replaceAll(
          a -> new Assignment(a.target(), IF.of(event.condition(), a.value(), a.target())));
    }
  }

  private void save(
      int index, List<Integer> ahead, List<Integer> exposed, List<Integer> switching) {
    Expression holds = events.get(index).condition();
    String name = "sbml_event" + (index + 1);
    Expression savedAt = newParameter.apply(name + SAVED_AT, NEVER);
    Expression saved = EQUAL.of(savedAt, Place.TIME);
    List<Assignment> saving = new ArrayList<>();
    saving.add(new Assignment(savedAt, IF.of(holds, Place.TIME, savedAt)));
    added.get(index).add(new Assignment(savedAt, NEVER));
    Set<Integer> savers = new TreeSet<>(switching.size() > 1 ? switching : List.of());
    for (int k : exposed) {
      Assignment wanted = own.get(index).get(k);
      Expression copy = newParameter.apply(name + "_value" + (k + 1), Constant.ZERO);
      saving.add(new Assignment(copy, IF.of(AND.of(holds, NOT.of(saved)), wanted.value(), copy)));
      own.get(index).set(k, new Assignment(wanted.target(), IF.of(saved, copy, wanted.value())));
      savers.addAll(changing(ahead, wanted.value()));
    }
    if (switching.size() > 1) {
      // True, false and true again: whether it had fired before cannot be told, so the run stops.
      Expression lapsed = newParameter.apply(name + "_retriggered_at_one_instant", NEVER);
      Expression undefined = Operator.DIVIDE.of(Constant.ZERO, Constant.ZERO);
      saving.add(new Assignment(lapsed, IF.of(AND.of(saved, NOT.of(holds)), Place.TIME, lapsed)));
      Expression again = AND.of(EQUAL.of(lapsed, Place.TIME), holds);
      added.get(index).add(new Assignment(lapsed, IF.of(again, undefined, NEVER)));
    }
    savers.forEach(i -> added.get(i).addAll(saving));
  }
}
