package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.PatchFault;
import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelFactory;
import dev.patchwork.dynamics.kernel.KernelFaults;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.TimedChannels;
import dev.patchwork.model.space.Space;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A block's patches in primitive arrays, with the steps that every order of simulation is made of.
 * A patch draws, in this order: its channel and link, any thinning, and its next waiting time.
 */
public final class PatchArrays {
  public static final double NEVER = Double.POSITIVE_INFINITY;

  public final KernelModel model;
  public final Kernel kernel;
  public final LinkTargets links;
  public final int[] ids;
  public final int stride;

  /** See {@link KernelFactory#remembered}. */
  final int remembered;

  public final double[] state;
  public final long[] random;
  public final int reactions;

  /** The hosted patches that cannot go on, by index. They keep the state that they failed in. */
  public final Map<Integer, PatchFault> faults = new HashMap<>();

  /** Kept equal to the sums of the counts by whoever fires reactions, if not empty. */
  public double[] totals = new double[0];

  /** The slots of the sums over patches that outcomes read. */
  public final int[] watchedTerms;

  /** Whether the log also takes a patch's share of each, with the slot's complement as its code. */
  boolean tracing;

  /** Takes the events of the patches in {@link #recorded}. */
  public EventRecords log = new EventRecords();

  public BitSet recorded = new BitSet();

  /** Off while nothing is recorded, and during tentative work. */
  public boolean recording;

  /** The time of the latest event of {@link #react}, and its channel if it was a hop, or −1. */
  public double last;

  public int hop;

  /** The {@link LinkTargets} target of the latest hop. */
  public int target;

  /** Null unless the method is leap. Then the events that its steps have held, beyond one each. */
  @Nullable Leaps leaps;

  public long leaped;

  /** The next time at which all patches stop, and leaps end. */
  public double stop = NEVER;

  private final int nextSlot;
  private final int totalSlot;
  private final @Nullable TimedChannels timed;
  final PatchInterventions interventions;
  public final ReplacedStates brief;

  PatchArrays(KernelModel model, KernelFactory kernels, LinkTargets links) {
    this.links = links;
    this.model = model;
    kernel = kernels.create();
    stride = kernels.stride();
    remembered = kernels.remembered();
    ids = links.layout.patches(links.part);
    state = new double[Math.multiplyExact(ids.length, stride)];
    random = new long[2 * ids.length];
    reactions = model.reactions;
    watchedTerms = model.watchedTerms;
    nextSlot = model.nextSlot;
    totalSlot = model.totalSlot;
    timed = model.timed;
    interventions = new PatchInterventions(this, model);
    brief = interventions.replacedStates();
    for (int i = 0; i < ids.length; i++) {
      state[i * stride + model.outflowSlot] = model.setup.model().space().outflow(ids[i]);
      recorded.set(i, model.setup.records(ids[i]));
    }
    recording = !recorded.isEmpty();
  }

  /** The only patch of a well-mixed model. */
  public static PatchArrays lone(KernelModel model) {
    Space space = model.setup.model().space();
    return new PatchArrays(
        model,
        GillespieDynamics.kernels(model),
        new LinkTargets(space, BlockLayout.of(space, 1), 0));
  }

  public void start(long key) {
    faults.clear();
    for (int i = 0; i < ids.length; i++) {
      model.setup.initialise(ids[i], key, state, i * stride);
      RandomStreams.seed(random, i, key, ids[i]);
      Arrays.fill(state, i * stride + model.leapSlot, i * stride + nextSlot, 0);
      state[i * stride + nextSlot] = NEVER;
      state[i * stride + totalSlot] = 0;
      if (timed == null) {
        Arrays.fill(
            state,
            i * stride + model.cacheSlot,
            i * stride + model.cacheSlot + remembered,
            Double.NaN);
      } else {
        timed.clear(state, i * stride);
      }
    }
  }

  public double next(int index) {
    return state[index * stride + nextSlot];
  }

  public double total(int index) {
    return state[index * stride + totalSlot];
  }

  public boolean failed(int index) {
    return Double.isNaN(state[index * stride + totalSlot]);
  }

  public long draw(int index) {
    return RandomStreams.next(random, index);
  }

  /** The channel of a patch's next event, unless its counts change first. */
  public int choose(int index) {
    return kernel.choose(
        state, index * stride, RandomStreams.uniform(RandomStreams.peek(random, index)));
  }

  /**
   * Fires a patch's next event, or passes over a rejected candidate. A hop's migrant has yet to
   * arrive.
   */
  public void fire(int index, double time, int channel) {
    int offset = index * stride;
    kernel.fire(state, offset, random, index, time, channel);
    if (channel >= reactions) {
      target = links.pick(index, kernel.chosenBy);
    }
    if (recording && channel != Kernel.REJECTED) {
      boolean hops = channel >= reactions;
      note(
          index,
          time,
          model.codes.own(channel),
          hops ? links.patch(target) : EventRecords.NOBODY,
          1);
      traceTerms(index, time);
    }
    if (!(state[offset + totalSlot] <= Double.MAX_VALUE)) {
      renew(index, time);
    }
  }

  /** Adds a migrant that left by a hop channel, and returns the patch's next time. */
  public double arrive(int index, int channel, double time) {
    int offset = index * stride;
    if (failed(index)) {
      return NEVER;
    }
    state[offset + model.movers[channel - reactions]]++;
    traceTerms(index, time);
    return rescale(index, time, kernel.update(state, offset, channel));
  }

  /** Applies timed interventions, and takes account of counts that were changed from outside. */
  public void disturb(int index, double time, TimedChanges due) {
    if (!failed(index) && (!due.concernsAll() || interventions.apply(index, time, due))) {
      boolean countsOnly = !due.concernsAll() && time > 0;
      rescale(
          index,
          time,
          countsOnly ? kernel.recount(state, index * stride) : kernel.total(state, index * stride));
    }
  }

  /** Fires events up to a time or a {@link #hop}, and returns how many. */
  public long react(int index, double end, long budget) {
    return leaps == null ? reactSingly(index, end, budget) : leaps.react(index, end, budget);
  }

  /** Ends any leap, ahead of a change from outside. */
  public void cut(int index, double time) {
    if (leaps != null) {
      leaps.cut(index, time);
    }
  }

  /**
   * Forgets a patch's next event and draws one afresh, after any interventions that its counts set
   * off.
   */
  public void restart(int index, double time) {
    int offset = index * stride;
    state[offset + nextSlot] = NEVER;
    state[offset + totalSlot] = 0;
    if (timed != null) {
      timed.clear(state, offset);
    }
    traceTerms(index, time);
    rescale(index, time, kernel.total(state, offset));
  }

  /** The same, one event at a time. */
  public long reactSingly(int index, double end, long budget) {
    long fired = 0;
    hop = -1;
    while (next(index) <= end && fired < budget && hop < 0) {
      long run =
          recording && recorded.get(index)
              ? 0
              : kernel.advance(state, index * stride, random, index, end, budget - fired);
      if (run > 0) {
        fired += run;
        last = kernel.last;
        if (!(state[index * stride + totalSlot] <= Double.MAX_VALUE)) {
          renew(index, last);
        }
      } else if (next(index) <= end) {
        double time = next(index);
        int channel = choose(index);
        fire(index, time, channel);
        hop = channel < reactions ? -1 : channel;
        last = channel == Kernel.REJECTED ? last : time;
        fired += Kernel.events(channel);
      }
    }
    return fired;
  }

  /** A patch's share of a sum that an outcome reads. */
  public double term(int index, int slot) {
    return model
        .setup
        .pointModel()
        .evaluate(model.setup.patchTerm(slot), ids[index], 0, state, index * stride);
  }

  void traceTerms(int index, double time) {
    for (int i = 0; tracing && i < watchedTerms.length; i++) {
      log.add(
          time, ids[index], ~watchedTerms[i], EventRecords.NOBODY, term(index, watchedTerms[i]));
    }
  }

  /** Attends to a patch that {@link Kernel#advance} has left in need of it. */
  public void renewIfNeeded(int index) {
    if (failed(index) && next(index) < NEVER) {
      renew(index, next(index));
    }
  }

  /** Records an event, if the patch is recorded. */
  public void note(int index, double time, int code, int neighbour, double amount) {
    if (recording && recorded.get(index)) {
      log.add(time, ids[index], code, neighbour, amount);
    }
  }

  public void fail(int index, double time, String cause) {
    stop(index, fault(index, time, cause));
  }

  private PatchFault fault(int index, double time, String cause) {
    return PatchFault.of(model.setup.pointModel(), cause, ids[index], time, state, index * stride);
  }

  private void stop(int index, PatchFault fault) {
    int offset = index * stride;
    faults.put(index, fault);
    state[offset + nextSlot] = NEVER;
    state[offset + totalSlot] = Double.NaN;
  }

  /** Draws the next time of a patch whose own event has made it need attention. */
  private void renew(int index, double time) {
    double total = attend(index, time);
    if (!Double.isNaN(total)) {
      schedule(index, time, ExponentialSampler.exponential(draw(index)), total);
    }
  }

  /** Keeps what is left of the waiting time's hazard, so a change of rate needs no draw. */
  double rescale(int index, double time, double computed) {
    if (timed != null) {
      return rescale(index, time, computed, timed);
    }
    double total = computed <= Double.MAX_VALUE ? computed : attend(index, time);
    double next = next(index);
    double before = state[index * stride + totalSlot];
    if (Double.isNaN(total) || total == before) {
      return next;
    }
    double hazard =
        next == NEVER ? ExponentialSampler.exponential(draw(index)) : (next - time) * before;
    return schedule(index, time, hazard, total);
  }

  /** The same where the next time may be the end of a bracket, ahead of the next candidate. */
  private double rescale(int index, double time, double computed, TimedChannels brackets) {
    int offset = index * stride;
    double total =
        computed <= Double.MAX_VALUE && !brackets.hasExpired(state, offset, time, computed)
            ? computed
            : attend(index, time);
    if (Double.isNaN(total)) {
      return NEVER;
    }
    double candidate = state[offset + brackets.candidateSlot];
    double hazard =
        candidate == NEVER
            ? ExponentialSampler.exponential(draw(index))
            : (candidate - time) * state[offset + totalSlot];
    return schedule(index, time, hazard, total);
  }

  /** When a patch at rest was found to be, if that took bounds over time; otherwise −∞. */
  public double restingSince(int index) {
    return timed != null && next(index) == NEVER && !failed(index)
        ? state[index * stride + timed.fromSlot]
        : Double.NEGATIVE_INFINITY;
  }

  private double schedule(int index, double time, double hazard, double total) {
    if (KernelFaults.isUnresolved(model, total, time, state, index * stride)) {
      fail(index, time, KernelFaults.UNRESOLVED);
      return NEVER;
    }
    double next = Kernel.after(time, hazard, total);
    next = timed == null ? next : timed.schedule(state, index * stride, next);
    state[index * stride + nextSlot] = next;
    state[index * stride + totalSlot] = total;
    return next;
  }

  /** The slow path: returns the total after any interventions, or NaN if the patch stops. */
  private double attend(int index, double time) {
    int offset = index * stride;
    if (!model.setup.model().interventions().isEmpty()
        && !interventions.apply(index, time, TimedChanges.NONE)) {
      return Double.NaN;
    }
    boolean alone = model.setup.model().space().patches() == 1;
    boolean briefly = alone && new BriefOutcomes(this).wasDecided(index, time, state, offset);
    double total = kernel.totalAt(state, offset, time, kernel.total(state, offset));
    if (total <= Double.MAX_VALUE && !briefly) {
      return total;
    }
    // A lone patch's outcome comes here too, and stops it in the same way.
    boolean decided = briefly || (alone && kernel.decided(state, offset));
    stop(
        index,
        decided
            ? new PatchFault(time, ids[index], "", true)
            : fault(index, time, KernelFaults.diagnose(model, time, state, offset)).excused());
    return Double.NaN;
  }

  public void tally(int offset, int sign) {
    for (int s = 0; totals.length > 0 && s < model.species; s++) {
      totals[s] += sign * state[offset + s];
    }
  }
}
