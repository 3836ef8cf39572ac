package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelFactory;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.TimedChannels;
import dev.patchwork.expression.BoundsProgram;
import dev.patchwork.expression.CompiledShapes;
import dev.patchwork.expression.Expression;
import java.util.Arrays;
import java.util.stream.Stream;

/** The tables of a {@link ThinningKernel}, which its blocks share. */
public final class ThinningModel implements KernelFactory {
  final KernelModel model;
  final TimedChannels timed;

  /** For each channel, its place among the timed ones, or −1. */
  final int[] places;

  /** Each timed channel's lower bound and then its upper. */
  final CompiledShapes bounds;

  private final KernelFactory candidates;
  private final BoundsProgram rateBounds;

  public ThinningModel(KernelModel model, TimedChannels timed) {
    this.model = model;
    this.timed = timed;
    candidates = KernelFactory.compiled(model);
    places = new int[model.channels.size()];
    Arrays.fill(places, -1);
    for (int i = 0; i < timed.all.size(); i++) {
      places[timed.all.get(i).channel()] = i;
    }
    bounds =
        model.shapes(
            timed.all.stream().flatMap(one -> Stream.of(one.lower(), one.upper())).toList());
    rateBounds =
        new BoundsProgram(
            timed.all.stream().map(TimedChannels.Timed::rate).toList(),
            model.constants,
            leaf -> {
              int slot = ((Expression.Slot) leaf).index();
              return new BoundsProgram.Cells(slot, timed.isTerm(leaf) ? slot + 1 : slot);
            });
  }

  @Override
  public Kernel create() {
    return new ThinningKernel(
        this, candidates.create(), new TimeBrackets(model, timed, rateBounds));
  }

  @Override
  public int stride() {
    return candidates.stride();
  }

  @Override
  public int remembered() {
    return TimedChannels.REMEMBERED;
  }
}
