package dev.patchwork.scenario;

import dev.patchwork.model.Graph;
import dev.patchwork.model.Lattice;
import dev.patchwork.model.Space;
import java.util.Locale;

/** A space in words. */
final class SpaceDescription {
  private SpaceDescription() {}

  static String of(Space space) {
    if (space instanceof Graph graph) {
      return "graph of "
          + graph.patches()
          + " patches and "
          + graph.targets().length
          + " one-way links";
    }
    if (!(space instanceof Lattice lattice)) {
      return "complete, " + space.patches() + " patches each linked to every other";
    }
    if (space.patches() == 1) {
      return "one well-mixed patch";
    }
    return lattice.shape().name().toLowerCase(Locale.ROOT)
        + " lattice, "
        + lattice.rows()
        + " x "
        + lattice.columns()
        + (lattice.layers() > 1 ? " x " + lattice.layers() : "")
        + (lattice.periodic() ? ", periodic, " : ", reflecting, ")
        + space.patches()
        + " patches";
  }
}
