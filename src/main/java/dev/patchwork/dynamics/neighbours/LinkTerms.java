package dev.patchwork.dynamics.neighbours;

import dev.patchwork.expression.CompiledFormulas;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.LinkSum;
import dev.patchwork.model.space.Links;
import dev.patchwork.model.space.Neighbourhood;
import dev.patchwork.model.space.Space;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model's {@link LinkSum sums over links}, compiled. Immutable, and shared by its blocks.
 *
 * <p>A patch shows its neighbours a row of values: the largest parts of the terms that read nothing
 * but it. Most terms are just one of these, and so cost a neighbour no arithmetic.
 */
public final class LinkTerms {
  final Space space;
  final List<LinkSum> sums;
  final double[] parameters;
  final int width;

  /**
   * For each sum, its slot in a patch's state, and its place in the row if its term is no more than
   * that, or −1.
   */
  final int[] slots;

  final int[] plain;

  /** Whether each is divided by the outflow. */
  final boolean[] averaged;

  final int rowLength;
  final CompiledFormulas row;

  /**
   * All terms, in a patch's state, followed by the other end's row and the link's {@link #columns}.
   * Null if all are plain.
   */
  final @Nullable CompiledFormulas terms;

  final List<String> columns = new ArrayList<>();

  /** Whether a term reads the patch that sums it. */
  final boolean readsOwn;

  final int depth;
  private @Nullable Links reversed;

  private LinkTerms(PointModel pointModel, Neighbourhood linked) {
    space = pointModel.model().space();
    sums = linked.sums();
    parameters = pointModel.parameters();
    width = pointModel.width();
    depth = linked.depth();
    slots =
        IntStream.range(0, sums.size())
            .map(
                sum ->
                    ((Expression.Slot)
                            pointModel.localise(
                                new Expression.Parameter(linked.firstParameter() + sum)))
                        .index())
            .toArray();
    averaged = new boolean[sums.size()];
    IntStream.range(0, sums.size())
        .forEach(sum -> averaged[sum] = sums.get(sum).kind() == LinkSum.Kind.MOVEMENT);
    Map<Expression, Integer> shown = new LinkedHashMap<>();
    List<Expression> cut = sums.stream().map(sum -> cut(pointModel, sum.term(), shown)).toList();
    rowLength = shown.size();
    List<Expression> all =
        cut.stream()
            .map(
                term ->
                    term.mapLeaves(
                        leaf -> {
                          if (leaf instanceof Expression.LinkValue column
                              && !columns.contains(column.name())) {
                            columns.add(column.name());
                          }
                          return leaf instanceof Expression.LinkValue column
                              ? new Expression.Slot(
                                  width + rowLength + columns.indexOf(column.name()))
                              : leaf;
                        }))
            .toList();
    plain =
        cut.stream()
            .mapToInt(
                term ->
                    term instanceof Expression.Slot slot && slot.index() >= width
                        ? slot.index() - width
                        : -1)
            .toArray();
    readsOwn =
        cut.stream()
            .anyMatch(
                term ->
                    term.anyLeaf(
                        leaf -> leaf instanceof Expression.Slot slot && slot.index() < width));
    row = CompiledFormulas.compile(List.copyOf(shown.keySet()));
    terms =
        IntStream.of(plain).allMatch(place -> place >= 0) ? null : CompiledFormulas.compile(all);
  }

  /** Empty if no patch reads another. */
  public static Optional<LinkTerms> of(PointModel pointModel) {
    return pointModel
        .model()
        .neighbourhood()
        .filter(linked -> pointModel.model().space().patches() > 1)
        .map(linked -> new LinkTerms(pointModel, linked));
  }

  private static Expression cut(
      PointModel pointModel, Expression term, Map<Expression, Integer> shown) {
    boolean theirs =
        !term.anyLeaf(
            leaf ->
                leaf instanceof Expression.LinkValue
                    || pointModel.localise(leaf) instanceof Expression.Slot);
    if (theirs && (term.readsLink() || term.equals(Expression.Constant.ONE))) {
      Expression there = pointModel.localise(term.mapLeaves(leaf -> leaf.unprimed()));
      return new Expression.Slot(
          pointModel.width() + shown.computeIfAbsent(there, unused -> shown.size()));
    }
    return term instanceof Expression.Apply apply
        ? apply.map(
            operand ->
                operand instanceof Expression.Constant ? operand : cut(pointModel, operand, shown))
        : pointModel.localise(term);
  }

  /** How many rounds it takes until every sum has a change. */
  public int depth() {
    return depth;
  }

  boolean has(boolean incoming) {
    return sums.stream().anyMatch(sum -> sum.incoming() == incoming);
  }

  /** Takes a link's other end, and the link's source and place among the source's links. */
  interface LinkVisitor {
    void visit(int other, int source, int link);
  }

  /** The links that leave a patch in their order, or those that enter it. */
  void forEachLink(int patch, boolean incoming, LinkVisitor visitor) {
    if (incoming && space instanceof Graph graph) {
      Links in = reversed(graph);
      for (int at = in.first()[patch]; at < in.first()[patch + 1]; at++) {
        int place = in.targets()[at];
        int source = source(graph.links().first(), place);
        visitor.visit(source, source, place - graph.links().first()[source]);
      }
      return;
    }
    // The other spaces have the same links both ways.
    for (int link = 0, degree = space.degree(patch); link < degree; link++) {
      visitor.visit(space.neighbour(patch, link), patch, link);
    }
  }

  /** By target, the places of the links in the graph's arrays. */
  private synchronized Links reversed(Graph graph) {
    int[] targets = graph.links().targets();
    reversed =
        reversed != null
            ? reversed
            : Links.of(
                graph.patches(), targets, IntStream.range(0, targets.length).toArray(), Map.of());
    return reversed;
  }

  private static int source(int[] first, int place) {
    int low = 0;
    int high = first.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (first[middle] <= place) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
