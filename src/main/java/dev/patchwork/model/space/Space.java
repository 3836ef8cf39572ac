package dev.patchwork.model.space;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Patches and the directed links between them. A link may repeat, and never loops. */
public sealed interface Space permits Lattice, CompleteGraph, Graph {
  int patches();

  /** The number of links that leave a patch. */
  int degree(int patch);

  int neighbour(int patch, int link);

  /** A link's factor on the movement rate. */
  default double weight(int patch, int link) {
    return 1;
  }

  /** The sum of the weights of the links that leave a patch. */
  default double outflow(int patch) {
    return degree(patch);
  }

  /** The link that a uniform number in [0, 1) picks, in proportion to the weights. */
  default int pick(int patch, double uniform) {
    return (int) (uniform * degree(patch));
  }

  default int row(int patch) {
    return 0;
  }

  default int column(int patch) {
    return patch;
  }

  default int layer(int patch) {
    return 0;
  }

  default String name(int patch) {
    return Integer.toString(patch);
  }

  /** The sum of the weights of the ways that lead from a patch over an absorbing edge. */
  default double lost(int patch) {
    return 0;
  }

  /** Whether every link has the weight 1. */
  default boolean unweighted() {
    return true;
  }

  /** The lattice whose cells, or some of them, the patches are. */
  default Optional<Lattice> grid() {
    return Optional.empty();
  }

  /** The patch in a cell of the {@link #grid}, or −1. */
  default int patchIn(int cell) {
    return cell;
  }

  /** The patches' names, or none if they have only their numbers. */
  default List<String> names() {
    return List.of();
  }

  default Optional<Coordinates> coordinates() {
    return Optional.empty();
  }

  default double x(int patch) {
    return column(patch);
  }

  default double y(int patch) {
    return row(patch);
  }

  default long linkCount() {
    return IntStream.range(0, patches()).mapToLong(this::degree).sum();
  }

  default double outflowWithLosses(int patch) {
    return outflow(patch) + lost(patch);
  }

  /** A link's distance, or its entry in a column of the edge list. */
  default double linkValue(String name, int patch, int link) {
    return 1;
  }
}
