package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.EventChannel;
import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelFactory;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.RateDependencies;
import dev.patchwork.dynamics.kernel.TabledFormulas;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.Expression;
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

  /** Where the shared terms' bounds lie. Their values, which are scratch, follow the tree. */
  final int termBoundsSlot;

  final RateDependencies dependencies;
  final TabledFormulas formulas;

  /** Bounds on the channels' rates, and then on the shared terms. */
  final BoundsProgram rateBounds;

  final double[] readerNodes;

  /** For each shared term, the species that it names. */
  final int[][] readByTerms;

  /** For each species, the nodes above the channels that follow from it. */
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
    dependencies = new RateDependencies(model, tree.end());
    List<Expression> terms = dependencies.shared.terms();
    termBoundsSlot = tree.end() + terms.size();
    List<Expression> rates = dependencies.channels.stream().map(EventChannel::guardedRate).toList();
    formulas = new TabledFormulas(model, dependencies);
    rateBounds =
        new BoundsProgram(
            Stream.concat(rates.stream(), terms.stream()).toList(),
            model.constants,
            leaf -> cells(((Expression.Slot) leaf).index()));
    read = rates.stream().map(model::speciesIn).toArray(int[][]::new);
    readByTerms = terms.stream().map(model::speciesIn).toArray(int[][]::new);
    readerNodes = dependencies.readerNodes();
    nodes =
        IntStream.range(0, model.species)
            .mapToObj(s -> tree.above(dependencies.readers(s).toArray()))
            .toArray(int[][]::new);
    allNodes = tree.above(IntStream.range(0, Math.max(1, channels)).toArray());
    changes =
        model.channels.stream().map(c -> Reaction.Change.pairs(c.changes())).toArray(int[][]::new);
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
    return termBoundsSlot + 2 * readByTerms.length;
  }

  @Override
  public int remembered() {
    return 2 * model.species;
  }

  private BoundsProgram.Cells cells(int slot) {
    if (slot >= tree.end()) {
      int at = termBoundsSlot + 2 * (slot - tree.end());
      return new BoundsProgram.Cells(at, at + 1);
    }
    return slot < model.species
        ? new BoundsProgram.Cells(bracketSlot + 2 * slot, bracketSlot + 2 * slot + 1)
        : new BoundsProgram.Cells(slot, slot);
  }

  /** A channel's rate at the present counts. */
  double rate(double[] v, int o, int channel) {
    for (int term : dependencies.termsOfChannel[channel]) {
      v[o + tree.end() + term] = formulas.term(term, v, o);
    }
    return formulas.rate(channel, v, o);
  }
}
