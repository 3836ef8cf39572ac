package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.neighbours.NeighbourViews;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.observation.EventRecords;
import dev.patchwork.random.RandomStreams;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The parts of an event where patches read their neighbours. The patch fires, the other end takes
 * the effect, each shows what has changed, and only then does any patch judge its rates.
 */
public final class LinkedSteps {
  public static final int NO_TARGET = Integer.MIN_VALUE;

  /** A patch has been reached; has changed itself; needs a new total. */
  private static final byte TOUCHED = 1;

  private static final byte MOVED = 2;
  private static final byte STALE = 4;

  private final PatchArrays patches;
  private final KernelModel model;
  private final NeighbourViews views;

  /**
   * For each channel: the sum that picks its link or −1, and its changes at the other end as pairs
   * of species and amount.
   */
  private final int[] picks;

  private final int[][] effects;
  private final boolean[] changesOwn;
  private final boolean conditional;

  private final byte[] marks;
  private final int[] touched;
  private int count;
  private final IntConsumer toucher = this::markTouched;

  /**
   * Where sums read each other, the touched patches' sums as they were: one may change and change
   * back.
   */
  private double[] before = new double[0];

  /** The {@link LinkTargets} target of the latest {@link #fire}. */
  public int target;

  public LinkedSteps(PatchArrays patches, NeighbourViews views) {
    this.patches = patches;
    this.views = views;
    model = patches.model;
    Neighbourhood linked = model.setup.model().neighbourhood().orElseThrow();
    int channels = model.channels.size();
    picks = new int[channels];
    effects = new int[channels][];
    changesOwn = new boolean[channels];
    for (int k = 0; k < channels; k++) {
      int mover = k < model.reactions ? -1 : model.movers[k - model.reactions];
      picks[k] =
          mover < 0
              ? linked.byReaction().getOrDefault(k, -1)
              : linked.byMover().getOrDefault(mover, -1);
      changesOwn[k] = !model.channels.get(k).changes().isEmpty();
      effects[k] =
          mover >= 0
              ? new int[] {mover, 1}
              : Reaction.Change.pairs(model.network.reactions().get(k).across().orElse(List.of()));
    }
    conditional = !model.alarms.isEmpty();
    marks = new byte[patches.ids.length];
    touched = new int[marks.length];
  }

  /** Does the event's own half. */
  public void fire(int index, double time, int channel) {
    int offset = index * patches.stride;
    target = NO_TARGET;
    touch(index, TOUCHED);
    if (channel == Kernel.REJECTED) {
      patches.fire(index, time, channel);
      return;
    }
    if (picks[channel] >= 0) {
      int other =
          views.pick(
              index,
              picks[channel],
              RandomStreams.uniform(RandomStreams.reuse(RandomStreams.peek(patches.random, index))),
              patches.state,
              offset);
      if (other < 0) {
        patches.fail(
            index,
            time,
            "a rate is the product of two negative factors, one for each end of a link,");
        return;
      }
      target = patches.links.target(other);
    }
    patches.kernel.fire(patches.state, offset, patches.random, index, time, channel);
    target =
        channel >= model.reactions && picks[channel] < 0
            ? patches.links.pick(index, patches.kernel.chosenBy)
            : target;
    patches.note(
        index,
        time,
        model.codes.own(channel),
        target == NO_TARGET ? EventRecords.NOBODY : patches.links.patch(target),
        1);
    patches.traceTerms(index, time);
    touch(index, changesOwn[channel] ? MOVED : TOUCHED);
    if (!(patches.total(index) <= Double.MAX_VALUE)) {
      // That total saw the neighbours as they were, so it is dropped and not judged.
      patches.state[offset + model.totalSlot] = 0;
      patches.state[offset + model.nextSlot] = PatchArrays.NEVER;
      if (model.timed != null) {
        patches.state[offset + model.timed.candidateSlot] = PatchArrays.NEVER;
      }
      changed(index, time);
    }
  }

  /** Does the other half of a neighbour's hop or reaction. */
  public void affect(int index, double time, int channel, int source) {
    if (patches.failed(index)) {
      return;
    }
    int[] effect = effects[channel];
    boolean possible = true;
    for (int i = 0; i < effect.length; i += 2) {
      patches.state[index * patches.stride + effect[i]] += effect[i + 1];
      possible &= patches.state[index * patches.stride + effect[i]] >= 0;
    }
    patches.note(index, time, model.codes.other(channel), source, 1);
    patches.traceTerms(index, time);
    if (!possible) { // Only in a window that is yet to be corrected.
      patches.fail(index, time, "a neighbour took more than there was");
    } else if (effect.length > 0) {
      changed(index, time);
    }
  }

  private void changed(int index, double time) {
    touch(index, (byte) (MOVED | STALE));
    if (conditional) {
      patches.interventions.apply(index, time, TimedChanges.NONE);
    }
  }

  /** Adds the other half of a reaction to totals. */
  public void applyEffect(double[] totals, int channel) {
    for (int i = 0; i < effects[channel].length; i += 2) {
      totals[effects[channel][i]] += effects[channel][i + 1];
    }
  }

  /** Notes that a row which a patch reads has changed. */
  public void see(int index, int row) {
    views.changed(row, index, patches.state, patches.stride, toucher);
    touch(index, TOUCHED);
  }

  private void touch(int index, byte mark) {
    if (marks[index] == 0) {
      if (views.isNested()) {
        int[] slots = views.slots();
        before =
            before.length > (count + 1) * slots.length
                ? before
                : Arrays.copyOf(before, 2 * (count + 1) * slots.length);
        for (int sum = 0; sum < slots.length; sum++) {
          before[count * slots.length + sum] = patches.state[index * patches.stride + slots[sum]];
        }
      }
      touched[count++] = index;
    }
    marks[index] |= (byte) (mark | TOUCHED);
  }

  /**
   * Ends the instant.
   *
   * @param spreads whether the other hosted patches are at this time too, and so see the changes
   *     now
   * @param shown takes each patch whose row has changed
   * @param scheduled takes each patch whose rates have, and that which fired
   */
  public void finish(
      double time, int origin, boolean spreads, IntConsumer shown, IntConsumer scheduled) {
    boolean nested = views.isNested();
    for (boolean again = true, first = true; again; first = false) {
      again = false;
      for (int i = 0, known = count; i < known; i++) {
        int index = touched[i];
        if ((!first || (marks[index] & MOVED) != 0)
            && views.show(index, patches.state, index * patches.stride)) {
          shown.accept(index);
          if (spreads) {
            views.changed(index, -1, patches.state, patches.stride, toucher);
          }
        }
      }
      for (int i = 0; i < count; i++) {
        int index = touched[i];
        if (views.sum(
            index, patches.state, index * patches.stride, first && (marks[index] & MOVED) != 0)) {
          again = nested;
          marks[index] |= nested ? 0 : STALE;
        }
      }
    }
    for (int i = 0; i < count; i++) {
      int index = touched[i];
      boolean stale = (marks[index] & STALE) != 0 || (nested && differs(i));
      marks[index] = 0;
      double next = patches.next(index);
      if (stale && !patches.failed(index)) {
        patches.rescale(index, time, patches.kernel.total(patches.state, index * patches.stride));
      }
      if (patches.next(index) != next || index == origin || patches.failed(index)) {
        scheduled.accept(index);
      }
    }
    count = 0;
  }

  private boolean differs(int place) {
    int[] slots = views.slots();
    return IntStream.range(0, slots.length)
        .anyMatch(
            sum ->
                Double.compare(
                        before[place * slots.length + sum],
                        patches.state[touched[place] * patches.stride + slots[sum]])
                    != 0);
  }

  private void markTouched(int index) {
    touch(index, TOUCHED);
  }
}
