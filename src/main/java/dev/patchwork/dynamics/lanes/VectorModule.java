package dev.patchwork.dynamics.lanes;

import java.util.Objects;

/**
 * Java's Vector API. It is an incubator module, so only generated code names its classes, and
 * Patchwork builds and runs without it.
 */
final class VectorModule {
  static final String NAME = "jdk.incubator.vector";

  /** The doubles in one of the processor's vectors, or 0 without the module. */
  static final int WIDTH = width();

  private VectorModule() {}

  private static int width() {
    try {
      if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
        // --add-modules prints a warning, and a manifest cannot give it. A manifest can export the
        // loader that Java's own agents use.
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, NAME);
      }
      Object species =
          Class.forName(NAME + ".DoubleVector").getField("SPECIES_PREFERRED").get(null);
      Object length = Class.forName(NAME + ".VectorSpecies").getMethod("length").invoke(species);
      return (Integer) Objects.requireNonNull(length);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return 0;
    }
  }
}
