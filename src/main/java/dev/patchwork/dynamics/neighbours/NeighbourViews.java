package dev.patchwork.dynamics.neighbours;

import dev.patchwork.dynamics.BlockLayout;
import dev.patchwork.dynamics.MigrantOutbox;
import dev.patchwork.dynamics.Migrants;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a block's patches see of their neighbours: a row of values for each hosted patch, and after
 * those for each neighbour in another block.
 */
public final class NeighbourViews {
  private static final int[] NOBODY = new int[0];

  /** The rows, one after the other. */
  public final double[] seen;

  public final int rowLength;
  private final LinkTerms terms;
  private final BlockLayout layout;
  private final int part;
  private final int[] ids;

  /** The neighbours in other blocks, ascending. */
  private final int[] outside;

  private final LinkSide[] sides;

  /** For each hosted patch, one patch of each other block that reads it. */
  private final int[][] audience;

  private final double[] row;
  private final double[] sums;
  private final double[] shares;

  public NeighbourViews(LinkTerms terms, BlockLayout layout, int part) {
    this.terms = terms;
    this.layout = layout;
    this.part = part;
    ids = layout.patches(part);
    rowLength = terms.rowLength;
    List<Boolean> ways = Stream.of(false, true).filter(terms::has).toList();
    IntStream.Builder others = IntStream.builder();
    audience = new int[ids.length][];
    Arrays.fill(audience, NOBODY);
    for (int i = 0; i < ids.length && layout.blocks() > 1; i++) {
      Set<Integer> blocks = new TreeSet<>();
      for (boolean incoming : ways) {
        terms.forEachLink(
            ids[i],
            incoming,
            (other, source, link) -> {
              if (layout.block(other) != part) {
                others.add(other);
              }
            });
        terms.forEachLink(
            ids[i], !incoming, (other, source, link) -> blocks.add(layout.block(other)));
      }
      blocks.remove(part);
      audience[i] =
          blocks.isEmpty()
              ? NOBODY
              : blocks.stream().mapToInt(block -> layout.patches(block)[0]).toArray();
    }
    outside = others.build().sorted().distinct().toArray();
    seen = new double[rows() * rowLength];
    sides =
        ways.stream()
            .map(incoming -> new LinkSide(terms, incoming, ids, this::rowOf, rows(), seen))
            .toArray(LinkSide[]::new);
    row = new double[rowLength];
    sums = new double[terms.sums.size()];
    shares = new double[IntStream.of(ids).map(terms.space::degree).max().orElse(0)];
  }

  public int rows() {
    return ids.length + outside.length;
  }

  public int rowOf(int patch) {
    return layout.block(patch) == part
        ? layout.index(patch)
        : ids.length + Arrays.binarySearch(outside, patch);
  }

  /** Whether sums read each other. */
  public boolean isNested() {
    return terms.depth > 1;
  }

  /** The slots of the sums in a patch's state. Callers do not change the array. */
  public int[] slots() {
    return terms.slots;
  }

  /** Callers do not change the array. */
  public int[] audience(int index) {
    return audience[index];
  }

  /** Whether a hosted patch's row is that of its state. */
  public boolean isCurrent(int index, double[] state, int offset) {
    terms.row.evaluate(state, offset, terms.parameters, row);
    return Arrays.equals(row, 0, rowLength, seen, index * rowLength, (index + 1) * rowLength);
  }

  /** Brings a hosted patch's row up to date, and returns whether it has changed. */
  public boolean show(int index, double[] state, int offset) {
    boolean changed = !isCurrent(index, state, offset);
    if (changed) {
      System.arraycopy(row, 0, seen, index * rowLength, rowLength);
    }
    return changed;
  }

  /** Sends a hosted patch's row to the other blocks that read it. */
  public void send(int index, MigrantOutbox outbox) {
    for (int reader : audience[index]) {
      for (int value = 0; value < rowLength; value++) {
        outbox
            .toward(reader)
            .add(ids[index], reader, Migrants.VIEW + value, seen[index * rowLength + value]);
      }
    }
  }

  public void receive(Migrants rows) {
    for (int m = 0; m < rows.size(); m++) {
      seen[rowOf(rows.sources()[m]) * rowLength + (int) (rows.kinds()[m] - Migrants.VIEW)] =
          rows.values()[m];
    }
  }

  /**
   * Visits the hosted patches that read a row which has just changed, having updated their trees.
   * With {@code only} at 0 or above, it is that patch alone.
   */
  public void changed(int changedRow, int only, double[] states, int stride, IntConsumer reader) {
    for (LinkSide side : sides) {
      int end = only >= 0 && !side.hasTree(only) ? 0 : side.readers.first()[changedRow + 1];
      for (int at = side.readers.first()[changedRow]; at < end; at++) {
        int index = side.owners[at];
        if (only < 0 || index == only) {
          if (side.hasTree(index)) {
            side.update(index, side.readers.targets()[at], states, index * stride);
          }
          reader.accept(index);
        }
      }
    }
  }

  /** Visits the hosted patches that read a row. */
  public void forEachReader(int readRow, IntConsumer reader) {
    for (LinkSide side : sides) {
      for (int at = side.readers.first()[readRow]; at < side.readers.first()[readRow + 1]; at++) {
        reader.accept(side.owners[at]);
      }
    }
  }

  /** Visits the rows that a hosted patch reads, some perhaps twice. */
  public void forEachRead(int index, IntConsumer readRow) {
    for (LinkSide side : sides) {
      for (int entry = side.first[index]; entry < side.first[index + 1]; entry++) {
        readRow.accept(side.other[entry]);
      }
    }
  }

  /** Fills a patch's trees, after any number of rows have changed. */
  public void rebuild(int index, double[] state, int offset) {
    for (LinkSide side : sides) {
      side.rebuild(index, state, offset);
    }
  }

  /**
   * Writes a patch's sums into its state, and returns whether any has changed.
   *
   * @param moved whether the patch itself has changed since its trees were filled
   */
  public boolean sum(int index, double[] state, int offset, boolean moved) {
    boolean any = false;
    boolean changed = true;
    for (int round = 0; changed && round < (terms.readsOwn ? terms.depth : 1); round++) {
      if (terms.readsOwn && (moved || round > 0)) {
        rebuild(index, state, offset);
      }
      for (LinkSide side : sides) {
        side.sum(index, state, offset, sums);
      }
      changed = store(index, state, offset);
      any |= changed;
    }
    if (changed && terms.readsOwn && isNested()) {
      rebuild(index, state, offset);
    }
    return any;
  }

  private boolean store(int index, double[] state, int offset) {
    boolean changed = false;
    for (int sum = 0; sum < sums.length; sum++) {
      double value =
          terms.averaged[sum] && sums[sum] != 0
              ? sums[sum] / terms.space.outflow(ids[index])
              : sums[sum];
      changed |=
          Double.doubleToRawLongBits(value)
              != Double.doubleToRawLongBits(state[offset + terms.slots[sum]]);
      state[offset + terms.slots[sum]] = value;
    }
    return changed;
  }

  /** Makes all sums right, in a block that hosts every patch. */
  public void sumAll(double[] states, int stride) {
    for (int round = 0; round < terms.depth; round++) {
      for (int i = 0; i < ids.length; i++) {
        show(i, states, i * stride);
      }
      for (int i = 0; i < ids.length; i++) {
        rebuild(i, states, i * stride);
        sum(i, states, i * stride, false);
      }
    }
  }

  /**
   * The patch at the end of the link that a uniform number picks by the terms of an outgoing sum,
   * or −1 if those are no rates.
   */
  public int pick(int index, int sum, double uniform, double[] state, int offset) {
    int entry = sides[0].pick(index, sum, uniform, state, offset, shares);
    return entry < 0
        ? -1
        : sides[0].other[entry] < ids.length
            ? ids[sides[0].other[entry]]
            : outside[sides[0].other[entry] - ids.length];
  }

  /** The terms of an outgoing sum, by link. The next call overwrites them. */
  public double[] shares(int index, int sum, double[] state, int offset) {
    sides[0].terms(index, sum, state, offset, shares);
    return shares;
  }

  public void save(int index, ByteBuffer out) {
    for (int at = index * rowLength; at < (index + 1) * rowLength; at++) {
      out.putDouble(seen[at]);
    }
  }

  public void restore(int index, ByteBuffer in) {
    for (int at = index * rowLength; at < (index + 1) * rowLength; at++) {
      seen[at] = in.getDouble();
    }
  }
}
