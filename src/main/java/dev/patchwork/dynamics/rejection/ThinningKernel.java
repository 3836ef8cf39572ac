package dev.patchwork.dynamics.rejection;

import dev.patchwork.dynamics.kernel.Kernel;
import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.dynamics.kernel.TimedChannels;
import dev.patchwork.random.ExponentialSampler;
import dev.patchwork.random.RandomStreams;

/**
 * Samples rates that vary in time exactly, by thinning (Lewis and Shedler 1979). An ordinary kernel
 * gives candidates at the rates' upper bounds in a {@link TimeBrackets bracket}, and each is
 * accepted with probability rate / bound. To a block, the end of a bracket is a rejected candidate.
 */
final class ThinningKernel extends Kernel {
  /** Room for the last bits, in which a rate and its bound are computed differently. */
  private static final double ROUNDING = 1e-9;

  private final ThinningModel tables;
  private final TimedChannels timed;
  private final Kernel candidates;
  private final TimeBrackets brackets;
  private final int nextSlot;
  private final int totalSlot;
  private final double mostIdle;

  ThinningKernel(ThinningModel tables, Kernel candidates, TimeBrackets brackets) {
    this.tables = tables;
    this.candidates = candidates;
    this.brackets = brackets;
    timed = tables.timed;
    nextSlot = tables.model.nextSlot;
    totalSlot = tables.model.totalSlot;
    mostIdle =
        Double.isFinite(tables.model.setup.model().until())
            ? Double.POSITIVE_INFINITY
            : KernelModel.MOST_IDLE;
  }

  @Override
  public void bind() {
    candidates.bind();
  }

  @Override
  public double total(double[] v, int o) {
    brackets.restore(v, o);
    return candidates.total(v, o);
  }

  @Override
  public double recount(double[] v, int o) {
    brackets.interpret(v, o);
    return candidates.total(v, o);
  }

  @Override
  public double update(double[] v, int o, int channel) {
    v[o + timed.idleSlot] = 0;
    return brackets.interprets() ? recount(v, o) : candidates.update(v, o, channel);
  }

  @Override
  public double totalAt(double[] v, int o, double time, double computed) {

    return computed <= Double.MAX_VALUE && !timed.hasExpired(v, o, time, computed)
        ? computed
        : renew(v, o, time);
  }

  @Override
  public int choose(double[] v, int o, double uniform) {
    double time = v[o + nextSlot];
    if (time < v[o + timed.candidateSlot]) {
      return REJECTED;
    }
    int channel = candidates.choose(v, o, uniform);
    int place = tables.places[channel];
    if (place < 0) {
      return channel;
    }
    double upper = tables.bounds.value(2 * place + 1, v, o);
    double height =
        upper * RandomStreams.uniform(RandomStreams.derive(Double.doubleToRawLongBits(uniform), 0));
    if (height < tables.bounds.value(2 * place, v, o)) {
      return channel;
    }
    double rate = brackets.rate(v, o, place, time);
    if (rate > upper * (1 + ROUNDING) && v[o + timed.floorSlot] > Double.NEGATIVE_INFINITY) {
      throw new IllegalStateException("a rate of " + rate + " lies above its bound of " + upper);
    }
    return height < rate ? channel : REJECTED;
  }

  @Override
  public void fire(double[] v, int o, long[] random, int index, double t, int channel) {
    chosenBy = RandomStreams.next(random, index);
    double total = v[o + totalSlot];
    if (channel != REJECTED) {
      candidates.apply(v, o, channel);
      total = update(v, o, channel);
    }
    // Counts may have outgrown the bracket, so one rejection in four ends it.
    boolean outgrown = channel == REJECTED && (chosenBy & 3) == 0;
    if (total <= Double.MAX_VALUE && (outgrown || timed.hasExpired(v, o, t, total))) {
      total = renew(v, o, t);
    }
    v[o + totalSlot] = total;
    if (total <= Double.MAX_VALUE) {
      double candidate =
          after(t, ExponentialSampler.exponential(RandomStreams.next(random, index)), total);
      v[o + nextSlot] = timed.schedule(v, o, candidate);
    }
  }

  @Override
  public void apply(double[] v, int o, int channel) {
    candidates.apply(v, o, channel);
  }

  @Override
  public boolean decided(double[] v, int o) {
    return candidates.decided(v, o);
  }

  private double renew(double[] v, int o, double time) {
    if (++v[o + timed.idleSlot] >= mostIdle || !brackets.renew(v, o, time)) {
      // Whatever asks again at this time must come here again.
      v[o + timed.toSlot] = time;
      return Double.NaN;
    }
    return candidates.total(v, o);
  }
}
