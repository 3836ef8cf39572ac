package dev.patchwork.dynamics.gillespie;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BriefStates;
import dev.patchwork.dynamics.Events;
import dev.patchwork.dynamics.Fault;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** What the blocks of this package share: everything but the order in which events are computed. */
abstract sealed class PatchBlock implements Block permits SerialBlock, TentativeBlock {
  final Patches patches;
  final Program program;
  final Links links;
  final int size;
  long events;
  long redone;
  double reached;

  PatchBlock(Patches patches) {
    this.patches = patches;
    links = patches.links;
    program = patches.program;
    size = patches.ids.length;
  }

  @Override
  public void start(long key, int mutantPatch) {
    patches.start(key, mutantPatch);
  }

  @Override
  public void settle(double time, boolean exchange, int[] due) {
    events = 0;
    redone = 0;
    reached = time;
    for (int i = 0; i < size; i++) {
      patches.disturb(i, time, due);
    }
  }

  @Override
  public Status status() {
    Fault first = null;
    if (!patches.faults.isEmpty()) {
      for (Fault fault : patches.faults.values()) {
        first = Fault.first(first, fault);
      }
    }
    return new Status(
        events, redone, reached, atRest() ? Patches.NEVER : reached, patches.log.size(), first);
  }

  boolean atRest() {
    for (int i = 0; i < size; i++) {
      if (patches.next(i) < Patches.NEVER) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void measure(int index, double[] out, int offset) {
    program.setup.columns(patches.state, index * patches.stride, out, offset);
  }

  @Override
  public BriefStates briefStates() {
    return patches.brief;
  }

  @Override
  public Events takeEvents() {
    Events taken = patches.log;
    patches.log = new Events();
    patches.log.reserve(taken.size() + taken.size() / 8);
    return taken;
  }

  @Override
  public void save(int index, DataOutputStream out) throws IOException {
    for (int slot = 0; slot <= program.nextSlot; slot++) {
      out.writeDouble(patches.state[index * patches.stride + slot]);
    }
    out.writeLong(patches.random[2 * index]);
    out.writeLong(patches.random[2 * index + 1]);
  }

  @Override
  public void restore(int index, double time, DataInputStream in) throws IOException {
    int offset = index * patches.stride;
    for (int slot = 0; slot <= program.nextSlot; slot++) {
      patches.state[offset + slot] = in.readDouble();
    }
    patches.random[2 * index] = in.readLong();
    patches.random[2 * index + 1] = in.readLong();
    patches.state[offset + program.totalSlot] = patches.kernel.total(patches.state, offset);
    patches.faults.remove(index);
    reached = time;
  }
}
