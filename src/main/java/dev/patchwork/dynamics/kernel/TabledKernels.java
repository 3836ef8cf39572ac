package dev.patchwork.dynamics.kernel;

/**
 * Makes the {@link SparseKernel}s of a model so large that code for each of its rates would take
 * long to compile. They look up what to recompute in tables, and give the same bits.
 */
final class TabledKernels implements KernelFactory {
  private final KernelModel model;
  private final RateDependencies rates;
  private final SumTree tree;
  private final int[][] alarmsBySpecies;

  private final TabledFormulas formulas;

  TabledKernels(KernelModel model, RateDependencies rates, SumTree tree) {
    this.model = model;
    this.rates = rates;
    this.tree = tree;
    alarmsBySpecies = model.readersOf(model.alarms);
    formulas = new TabledFormulas(model, rates);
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
        on |= formulas.isOn(alarm, v, o);
      }
      return on;
    }

    @Override
    public boolean alarm(double[] v, int o) {
      return formulas.anyAlarm(v, o);
    }

    @Override
    public boolean decided(double[] v, int o) {
      return formulas.decided(v, o);
    }

    private void storeTerm(double[] v, int o, int term) {
      v[o + tree.end() + term] = formulas.term(term, v, o);
    }

    private void storeEach(double[] v, int o, int[] channels) {
      for (int channel : channels) {
        store(v, o, channel);
      }
    }

    private void store(double[] v, int o, int channel) {
      v[o + model.cacheSlot + channel] = checked(formulas.rate(channel, v, o));
    }
  }
}
