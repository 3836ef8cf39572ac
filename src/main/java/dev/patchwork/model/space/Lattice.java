package dev.patchwork.model.space;

import java.util.Optional;

/**
 * A line (one row), grid or cube; patch = (layer × rows + row) × columns + column. A periodic side
 * of 2 links its patches twice and a side of 1 adds no link. Hexagons have their odd rows shifted
 * half a patch to the right.
 */
public record Lattice(Shape shape, int rows, int columns, int layers, boolean periodic)
    implements Space {

  public enum Shape {
    SQUARE,
    HEXAGONAL
  }

  public static final Lattice WELL_MIXED = new Lattice(Shape.SQUARE, 1, 1, 1, true);

  /** Left and right, then up and down, and then through the layers or the hexagons' other way. */
  public static final int DIRECTIONS = 6;

  @Override
  public int patches() {
    return rows * columns * layers;
  }

  @Override
  public int degree(int patch) {
    int degree = 0;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      degree += step(patch, direction) < 0 ? 0 : 1;
    }
    return degree;
  }

  @Override
  public int neighbour(int patch, int link) {
    int seen = 0;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      int target = step(patch, direction);
      if (target >= 0 && seen++ == link) {
        return target;
      }
    }
    throw new IndexOutOfBoundsException(link);
  }

  @Override
  public int row(int patch) {
    return patch / columns % rows;
  }

  @Override
  public int column(int patch) {
    return patch % columns;
  }

  @Override
  public int layer(int patch) {
    return patch / (rows * columns);
  }

  @Override
  public Optional<Lattice> grid() {
    return Optional.of(this);
  }

  @Override
  public double x(int patch) {
    return column(patch) + (shape == Shape.HEXAGONAL ? row(patch) % 2 / 2.0 : 0);
  }

  @Override
  public double y(int patch) {
    return row(patch) * (shape == Shape.HEXAGONAL ? Math.sqrt(3) / 2 : 1);
  }

  /** Whether the lattice has a direction at all. */
  public boolean extendsIn(int direction) {
    return (direction < 2 ? columns : direction < 4 || shape == Shape.HEXAGONAL ? rows : layers)
        > 1;
  }

  /** The patch in a direction, or −1. */
  public int step(int patch, int direction) {
    int sign = direction % 2 * 2 - 1;
    if (direction < 2) {
      return along(patch, column(patch), sign, columns, 1);
    }
    if (shape == Shape.HEXAGONAL) {
      return diagonal(patch, sign, direction < 4 ? 0 : -sign);
    }
    return direction < 4
        ? along(patch, row(patch), sign, rows, columns)
        : along(patch, layer(patch), sign, layers, rows * columns);
  }

  private int along(int patch, int position, int sign, int side, int stride) {
    int moved = side == 1 ? -1 : wrap(position + sign, side);
    return moved < 0 ? -1 : patch + (moved - position) * stride;
  }

  /** Wraps in axial coordinates, which keeps links symmetric for an odd number of rows too. */
  private int diagonal(int patch, int down, int right) {
    int row = row(patch) + down;
    int wrapped = rows == 1 ? -1 : wrap(row, rows);
    int axial = column(patch) - row(patch) / 2 + right + (row - wrapped) / rows * (rows / 2);
    int column = wrap(axial + wrapped / 2, columns);
    return wrapped < 0 || column < 0 ? -1 : wrapped * columns + column;
  }

  private int wrap(int position, int side) {
    if (position >= 0 && position < side) {
      return position;
    }
    return periodic ? Math.floorMod(position, side) : -1;
  }

  public int cell(int layer, int row, int column) {
    return (layer * rows + row) * columns + column;
  }
}
