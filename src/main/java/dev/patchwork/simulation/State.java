package dev.patchwork.simulation;

import dev.patchwork.dynamics.Block;
import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.dynamics.environment.Timetable;
import dev.patchwork.observation.Snapshot;
import java.io.ByteArrayOutputStream;
import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A replicate as it stood at one time, in memory. Any replicate of the same model can load it,
 * whatever its layout and goal.
 */
public final class State {
  /** An array holds at most 2 GiB, and a block's state may be more. */
  private static final int PART_BYTES = 16 << 20;

  private static final int HEAD = 2 * Integer.BYTES;

  /** In a snapshot, the number of the entry that holds the state of the {@link Stops}. */
  private static final int STEPS_ENTRY = -1;

  static final double[] NO_STEPS = new double[0];

  double time;
  long events;
  int valuesHash;
  TimedChanges due = TimedChanges.NONE;
  double[] steps = NO_STEPS;
  final Timetable.Position timetable = new Timetable.Position();

  /** As a {@link Snapshot}'s parts, each up to its limit. */
  private final List<ByteBuffer> parts = new ArrayList<>(1);

  State() {}

  /** Without the environment, which a checkpoint leaves to the replicate's key. */
  public static State of(Snapshot snapshot) {
    State state = new State();
    state.time = snapshot.time();
    state.events = snapshot.events();
    List<byte[]> saved = snapshot.parts();
    boolean stepped =
        !saved.isEmpty()
            && saved.get(0).length >= HEAD
            && ByteBuffer.wrap(saved.get(0)).getInt() == STEPS_ENTRY;
    if (stepped) {
      state.steps = new double[(saved.get(0).length - HEAD) / Double.BYTES];
      ByteBuffer.wrap(saved.get(0)).position(HEAD).asDoubleBuffer().get(state.steps);
    }
    state.take(saved.subList(stepped ? 1 : 0, saved.size()));
    return state;
  }

  public Snapshot snapshot() {
    return snapshot(parts());
  }

  /** With the parts that the blocks have saved. */
  Snapshot snapshot(List<byte[]> patches) {
    List<byte[]> all = new ArrayList<>(patches);
    if (steps.length > 0) {
      ByteBuffer entry = ByteBuffer.allocate(HEAD + steps.length * Double.BYTES);
      entry.putInt(STEPS_ENTRY).putInt(steps.length * Double.BYTES).asDoubleBuffer().put(steps);
      all.add(0, entry.array());
    }
    return new Snapshot(time, events, all);
  }

  void take(List<byte[]> saved) {
    parts.clear();
    saved.forEach(part -> parts.add(ByteBuffer.wrap(part)));
  }

  List<byte[]> parts() {
    List<byte[]> copies = new ArrayList<>();
    for (ByteBuffer part : parts) {
      copies.add(new byte[part.limit()]);
      part.get(0, copies.get(copies.size() - 1));
    }
    return copies;
  }

  /**
   * Writes a block's patches, and returns the bytes that they take. {@code expected} is a guess at
   * that.
   */
  long write(Block.Saving block, int[] patches, long expected) {
    long bytes = 0;
    int used = 0;
    int room = (int) Math.min(PART_BYTES, expected);
    for (int index = 0; index < patches.length; used++) {
      if (used == parts.size()) {
        parts.add(ByteBuffer.allocate(room));
      }
      ByteBuffer part = parts.get(used).clear();
      int first = index;
      index = fill(part, block, patches, index);
      bytes += part.limit();
      room = index == first ? 2 * part.capacity() : Math.min(PART_BYTES, 2 * part.capacity());
    }
    while (parts.size() > used) {
      parts.remove(used);
    }
    return bytes;
  }

  /** Writes the patches that fit from one on, and returns the first that does not. */
  private static int fill(ByteBuffer part, Block.Saving block, int[] patches, int from) {
    int index = from;
    int at = 0;
    try {
      for (; index < patches.length; index++, at = part.position()) {
        block.save(index, part.putInt(patches[index]).putInt(0));
        part.putInt(at + Integer.BYTES, part.position() - at - HEAD);
      }
    } catch (BufferOverflowException e) {
      // Only the block knows how long a patch is.
    }
    part.limit(at);
    return index;
  }

  /**
   * Restores the patches, all of which the block must host. Threads may not read one state at once.
   */
  void read(Block.Saving block, BlockLayout layout) {
    for (int i = 0; i < parts.size(); i++) {
      for (ByteBuffer part = parts.get(i).rewind(); part.hasRemaining(); ) {
        int patch = part.getInt();
        part.getInt();
        block.restore(layout.index(patch), time, part);
      }
    }
  }

  /** For each block of a layout, the parts that hold only its patches. */
  public static List<List<byte[]>> split(List<byte[]> parts, BlockLayout layout) {
    List<List<byte[]>> shares =
        Stream.<List<byte[]>>generate(ArrayList::new).limit(layout.blocks()).toList();
    for (byte[] part : parts) {
      Map<Integer, ByteArrayOutputStream> byBlock = new HashMap<>();
      ByteBuffer entries = ByteBuffer.wrap(part);
      for (int at = 0; at < part.length; at += HEAD + entries.getInt(at + Integer.BYTES)) {
        byBlock
            .computeIfAbsent(
                layout.block(entries.getInt(at)), unused -> new ByteArrayOutputStream())
            .write(part, at, HEAD + entries.getInt(at + Integer.BYTES));
      }
      byBlock.forEach((block, share) -> shares.get(block).add(share.toByteArray()));
    }
    return shares;
  }

  public double time() {
    return time;
  }
}
