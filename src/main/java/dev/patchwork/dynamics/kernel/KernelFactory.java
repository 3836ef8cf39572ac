package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.JavaSource;

/** Makes a model's kernels, one for each block, and knows what they keep in a patch's record. */
public interface KernelFactory {

  Kernel create();

  /** The length of a record. */
  int stride();

  /**
   * How many slots, from {@link KernelModel#rememberedSlot} on, follow from a patch's past and not
   * from its counts. They start as NaN, and are saved with it.
   */
  default int remembered() {
    return 0;
  }

  /** For a small model under either algorithm, or a large one under the direct method. */
  static KernelFactory compiled(KernelModel model) {
    if (model.isSmall()) {
      return new DirectKernelWriter(model);
    }
    RateDependencies rates =
        new RateDependencies(model, SumTree.end(model.cacheSlot, model.channels.size()));
    SumTree tree = new SumTree(model.cacheSlot, model.channels, model.species, rates::readers);
    return JavaSource.isTooLargeToWrite(rates.shared.formulas())
        ? new TabledKernels(model, rates, tree)
        : new SparseKernelWriter(model, rates, tree);
  }
}
