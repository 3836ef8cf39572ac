package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.CompiledShapes;
import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.stream.Stream;

/**
 * Makes the {@link SparseKernel}s of a model so large that code for each of its rates would take
 * long to compile. They look up what to recompute in tables, and give the same bits.
 */
final class TabledKernels implements KernelFactory {
  private final KernelModel model;
  private final RateDependencies rates;
  private final SumTree tree;
  private final int[][] alarmsBySpecies;

  /** The channels' rates, the shared terms, the alarms and the outcomes. */
  private final CompiledShapes formulas;

  private final int firstAlarm;

  TabledKernels(KernelModel model, RateDependencies rates, SumTree tree) {
    this.model = model;
    this.rates = rates;
    this.tree = tree;
    alarmsBySpecies = model.readersOf(model.alarms);
    List<Expression> guarded = rates.channels.stream().map(EventChannel::guardedRate).toList();
    firstAlarm = guarded.size() + rates.shared.terms().size();
    formulas =
        CompiledShapes.compile(
            Stream.of(guarded, rates.shared.terms(), model.alarms, model.outcomes)
                .flatMap(List::stream)
                .toList(),
            model.constants);
  }

  @Override
  public Kernel create() {
    SparseKernel kernel = new Tabled();
    kernel.shape(model, tree);
    return kernel.boundTo(model);
  }

  @Override
  public int stride() {
    return tree.end() + rates.shared.terms().size();
  }

  private final class Tabled extends SparseKernel {
    @Override
    public void refreshAll(double[] v, int o) {
      for (int term = 0; term < rates.termReaders.length; term++) {
        storeTerm(v, o, term);
      }
      for (int channel = 0; channel < model.channels.size(); channel++) {
        store(v, o, channel);
      }
    }

    @Override
    public boolean refresh(double[] v, int o, int changed) {
      for (int term : rates.termsOfSpecies[changed]) {
        storeTerm(v, o, term);
      }
      storeEach(v, o, rates.directReaders[changed]);
      for (int term : rates.termsOfSpecies[changed]) {
        storeEach(v, o, rates.termReaders[term]);
      }
      boolean on = false;
      for (int alarm : alarmsBySpecies[changed]) {
        on |= formulas.value(firstAlarm + alarm, v, o) != 0;
      }
      return on;
    }

    @Override
    public boolean alarm(double[] v, int o) {
      return formulas.anyHolds(firstAlarm, model.alarms.size(), v, o);
    }

    @Override
    public boolean decided(double[] v, int o) {
      return formulas.anyHolds(firstAlarm + model.alarms.size(), model.outcomes.size(), v, o);
    }

    private void storeTerm(double[] v, int o, int term) {
      v[o + tree.end() + term] = formulas.value(model.channels.size() + term, v, o);
    }

    private void storeEach(double[] v, int o, int[] channels) {
      for (int channel : channels) {
        store(v, o, channel);
      }
    }

    private void store(double[] v, int o, int channel) {
      v[o + model.cacheSlot + channel] = checked(formulas.value(channel, v, o));
    }
  }
}
