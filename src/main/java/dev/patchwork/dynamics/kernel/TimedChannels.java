package dev.patchwork.dynamics.kernel;

import dev.patchwork.dynamics.time.TimeBounds;
import dev.patchwork.dynamics.time.TimeTerms;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The channels whose rates read the time, and the slots of a patch's record that bound them.
 *
 * <p>A patch has a bracket of time, and bounds on each {@link TimeTerms term} within it. A kernel
 * is given each such channel's upper bound as its rate. Where the rate is monotonic in at most two
 * uses of terms, that bound is a formula: the greatest of the rates at the terms' bounds. Otherwise
 * it is a slot, which interval arithmetic fills after every change.
 */
public final class TimedChannels {
  private static final int MOST_CORNERS = 2;

  private static final Set<Operator> MONOTONIC =
      Set.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.NEGATE,
          Operator.MIN,
          Operator.MAX,
          Operator.EXP,
          Operator.SQRT,
          Operator.LOG,
          Operator.TANH);

  /** These first slots follow from a patch's past, and are saved with it. */
  public static final int REMEMBERED = 6;

  /** The bracket, and the length to try first for the next one. */
  public final int fromSlot;

  public final int toSlot;
  public final int lengthSlot;

  /** The time of the next candidate, which may lie beyond the bracket. */
  public final int candidateSlot;

  /**
   * The lowest that a rate's lower bound may be; minus infinity where the terms stand at their
   * first values.
   */
  public final int floorSlot;

  /** How many brackets have passed without an event. */
  public final int idleSlot;

  /** The terms, and where the bounds of the first lie. Each has its lower and then its upper. */
  public final List<Expression> terms;

  public final int termSlot;

  public final List<Timed> all = new ArrayList<>();

  /** One past the last slot. */
  public final int end;

  /**
   * @param rate with the slot of each term's lower bound for that term
   * @param boundSlot where its lower and upper bound are kept, or −1 if they are formulas
   */
  public record Timed(
      int channel, Expression rate, Expression lower, Expression upper, int boundSlot) {}

  /** Replaces those channels in the list by their upper bounds. */
  TimedChannels(PointModel pointModel, List<EventChannel> channels, int firstSlot) {
    fromSlot = firstSlot;
    toSlot = firstSlot + 1;
    lengthSlot = firstSlot + 2;
    candidateSlot = firstSlot + 3;
    floorSlot = firstSlot + 4;
    idleSlot = firstSlot + 5;
    termSlot = firstSlot + REMEMBERED;
    TimeTerms found = new TimeTerms(pointModel, term -> new Slot(termSlot + 2 * term));
    List<Expression> rates = channels.stream().map(c -> found.replace(c.rate())).toList();
    terms = found.all();
    int next = termSlot + 2 * terms.size();
    for (int k = 0; k < rates.size(); k++) {
      if (rates.get(k).anyLeaf(this::isTerm)) {
        EventChannel channel = guarded(channels.get(k), pointModel.model().species().size());
        int uses = monotonicUses(rates.get(k));
        boolean formula = uses <= MOST_CORNERS;
        Expression upper = formula ? corners(rates.get(k), uses, 0, true) : new Slot(next + 1);
        Expression lower = formula ? corners(rates.get(k), uses, 0, false) : new Slot(next);
        all.add(
            new Timed(
                k,
                channel.withRate(rates.get(k)).guardedRate(),
                lower,
                upper,
                formula ? -1 : next));
        channels.set(k, channel.withRate(upper));
        next += formula ? 0 : 2;
      }
    }
    end = next;
  }

  public boolean isTerm(Expression leaf) {
    return leaf instanceof Slot slot
        && slot.index() >= termSlot
        && slot.index() < termSlot + 2 * terms.size();
  }

  /** Without a species that is one of its factors a rate is 0, even where a term has no bounds. */
  private static EventChannel guarded(EventChannel channel, int species) {
    List<Reaction.Change> guards = new ArrayList<>(channel.guards());
    RateSimplifier.factors(channel.rate(), species).stream()
        .filter(s -> channel.guards().stream().noneMatch(guard -> guard.species() == s))
        .forEach(s -> guards.add(new Reaction.Change(s, -1)));
    return new EventChannel(channel.rate(), channel.changes(), List.copyOf(guards), false);
  }

  /** How often it uses a term, or a large number unless it is monotonic in each use. */
  private int monotonicUses(Expression formula) {
    if (!(formula instanceof Expression.Apply apply)) {
      return isTerm(formula) ? 1 : 0;
    }
    int[] uses = apply.operands().stream().mapToInt(this::monotonicUses).toArray();
    boolean monotonic =
        MONOTONIC.contains(apply.operator())
            || (apply.operator() == Operator.DIVIDE && uses[1] == 0)
            || (apply.operator() == Operator.IF && (uses[0] == 0 || isTerm(apply.operand(0))));
    int sum = IntStream.of(uses).sum();
    return monotonic || sum == 0 ? sum : sum + MOST_CORNERS;
  }

  /**
   * The extreme over the choices of bound for the first uses. The bits of {@code chosen} choose for
   * the rest.
   */
  private Expression corners(Expression rate, int uses, int chosen, boolean upper) {
    if (uses == 0) {
      int[] use = {0};
      return rate.mapLeaves(
          leaf -> isTerm(leaf) ? new Slot(((Slot) leaf).index() + (chosen >> use[0]++ & 1)) : leaf);
    }
    Expression first = corners(rate, uses - 1, 2 * chosen, upper);
    Expression second = corners(rate, uses - 1, 2 * chosen + 1, upper);
    return upper
        ? Operator.UPPER_BOUND.of(first, second, new Slot(floorSlot))
        : Operator.MIN.of(first, second);
  }

  /** Gives a new patch no bracket. */
  public void clear(double[] v, int o) {
    Arrays.fill(v, o + fromSlot, o + end, Double.NaN);
    v[o + candidateSlot] = Double.POSITIVE_INFINITY;
    v[o + idleSlot] = 0;
  }

  /**
   * Notes the next candidate, and returns the patch's next time: that, or the end of its bracket.
   */
  public double schedule(double[] v, int o, double candidate) {
    v[o + candidateSlot] = candidate < TimeBounds.FOREVER ? candidate : Double.POSITIVE_INFINITY;
    return v[o + candidateSlot] < v[o + toSlot] ? candidate : v[o + toSlot];
  }

  /**
   * Whether a bracket is over. One whose total has just fallen to 0 is, to see if that is for good.
   */
  public boolean hasExpired(double[] v, int o, double time, double total) {
    return !(time < v[o + toSlot])
        || (total == 0
            && v[o + candidateSlot] < Double.POSITIVE_INFINITY
            && v[o + toSlot] < Double.POSITIVE_INFINITY);
  }
}
