package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.EventChannel;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelFactory;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.CompiledShapes;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.model.Reaction;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tables of a {@link BracketKernel}, which its blocks share. Behind its usual slots a patch's
 * record holds each count's bracket, each channel's lower bound, and the {@link BoundTree}.
 */
public final class BracketModel implements KernelFactory {
  /** A channel's first changes are padded to this many, which spares a loop. */
  static final int PADDED = 4;

  final KernelModel model;
  final BoundTree tree;
  final int bracketSlot;
  final int lowerSlot;

  /** The channels' rates, then the alarms, then the outcomes. */
  final CompiledShapes formulas;

  final BoundsProgram rateBounds;

  final double[] readerNodes;

  /** For each species: the channels that read it, the nodes above those, and the alarms. */
  final int[][] readers;

  final int[][] nodes;
  final int[] allNodes;

  /**
   * For each channel: the species that it reads, pairs of species and change, and the alarms it may
   * set off.
   */
  final int[][] read;

  final int[][] changes;
  final int[][] alarms;

  /** Each channel's first changes, and whether it has more of them, or alarms. */
  final int[] changed;

  final double[] amounts;
  final boolean[] unusual;

  public BracketModel(KernelModel model) {
    this.model = model;
    int channels = model.channels.size();
    bracketSlot = model.cacheSlot;
    lowerSlot = bracketSlot + 2 * model.species;
    tree = new BoundTree(lowerSlot + Math.max(1, channels), channels);
    List<Expression> rates = model.channels.stream().map(EventChannel::guardedRate).toList();
    formulas =
        CompiledShapes.compile(
            Stream.of(rates, model.alarms, model.outcomes).flatMap(List::stream).toList(),
            model.constants);
    rateBounds =
        new BoundsProgram(rates, model.constants, leaf -> cells(((Expression.Slot) leaf).index()));
    read = rates.stream().map(model::speciesIn).toArray(int[][]::new);
    readers = model.readersOf(rates);
    readerNodes = readerNodes(model);
    nodes = Stream.of(readers).map(tree::above).toArray(int[][]::new);
    allNodes = tree.above(IntStream.range(0, Math.max(1, channels)).toArray());
    changes = model.channels.stream().map(c -> pairs(c.changes())).toArray(int[][]::new);
    int[][] alarmsBySpecies = model.readersOf(model.alarms);
    alarms =
        model.channels.stream()
            .map(
                channel ->
                    channel.changes().stream()
                        .flatMapToInt(c -> IntStream.of(alarmsBySpecies[c.species()]))
                        .distinct()
                        .toArray())
            .toArray(int[][]::new);
    changed = new int[PADDED * channels];
    amounts = new double[PADDED * channels];
    unusual = new boolean[channels];
    for (int k = 0; k < channels; k++) {
      for (int i = 0; i < Math.min(PADDED, changes[k].length / 2); i++) {
        changed[PADDED * k + i] = changes[k][2 * i];
        amounts[PADDED * k + i] = changes[k][2 * i + 1];
      }
      unusual[k] = alarms[k].length > 0 || changes[k].length > 2 * PADDED;
    }
  }

  @Override
  public Kernel create() {
    return new BracketKernel(this);
  }

  @Override
  public int stride() {
    return tree.end();
  }

  @Override
  public int remembered() {
    return 2 * model.species;
  }

  /** For each species, the size of the rates that read it. */
  static double[] readerNodes(KernelModel model) {
    double[] nodes = new double[model.species];
    for (EventChannel channel : model.channels) {
      Expression rate = channel.guardedRate();
      int size = JavaSource.nodes(rate);
      IntStream.of(model.speciesIn(rate)).forEach(species -> nodes[species] += size);
    }
    return nodes;
  }

  private BoundsProgram.Cells cells(int slot) {
    return slot < model.species
        ? new BoundsProgram.Cells(bracketSlot + 2 * slot, bracketSlot + 2 * slot + 1)
        : new BoundsProgram.Cells(slot, slot);
  }

  private static int[] pairs(List<Reaction.Change> changes) {
    return changes.stream().flatMapToInt(c -> IntStream.of(c.species(), c.amount())).toArray();
  }
}
