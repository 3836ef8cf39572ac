package dev.patchwork.model.space;

import java.util.List;
import java.util.Optional;

/** What a {@link Graph}'s patches are, apart from their links. */
public sealed interface Sites {
  int count();

  /** Nodes or points. */
  record Named(List<String> names, Optional<Coordinates> coordinates) implements Sites {
    @Override
    public int count() {
      return names.size();
    }
  }

  /**
   * Cells of a lattice.
   *
   * @param cells each patch's cell, ascending
   * @param frame present for a raster
   */
  record Cells(Lattice grid, int[] cells, Optional<Frame> frame) implements Sites {
    @Override
    public int count() {
      return cells.length;
    }

    double x(int patch) {
      return frame.isEmpty()
          ? grid.x(cells[patch])
          : frame.get().left() + (grid.column(cells[patch]) + 0.5) * frame.get().width();
    }

    public double y(int patch) {
      return frame.isEmpty()
          ? grid.y(cells[patch])
          : frame.get().bottom()
              + (grid.rows() - grid.row(cells[patch]) - 0.5) * frame.get().height();
    }
  }

  /** A raster's lower left corner on the map, and the size of a cell. Row 0 is at the top. */
  record Frame(double left, double bottom, double width, double height) {}
}
