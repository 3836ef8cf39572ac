package dev.patchwork.model.space;

import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What a scenario knows of its space besides the patches and links.
 *
 * @param weights present if they are a formula
 * @param labels the column name of the patch table, if it has one
 * @param measures by their indices, the parameters whose value in a patch follows from its links
 * @param rowsLeftOut of the tables, for being incomplete
 */
public record Landscape(
    Optional<LinkWeights> weights,
    List<String> labels,
    Map<Integer, Measure> measures,
    int rowsLeftOut) {
  public static final Landscape PLAIN = new Landscape(Optional.empty(), List.of(), Map.of(), 0);

  /** The sum of the weights that leave a patch, and of those of them that lead over the edge. */
  public enum Measure {
    OUTFLOW,
    LOST;

    public double of(Space space, int patch) {
      return this == LOST ? space.lost(patch) : space.outflowWithLosses(patch);
    }
  }

  public boolean isNamed(Space space, int patch, String name) {
    return (!labels.isEmpty() && labels.get(patch).equals(name))
        || (space.name(patch).equals(name) && !labels.contains(name));
  }

  public Landscape with(int parameter, Measure measure) {
    Map<Integer, Measure> more = new TreeMap<>(measures);
    more.put(parameter, measure);
    return new Landscape(weights, labels, more, rowsLeftOut);
  }

  /** Whether a leaf is the built-in outflow. */
  public boolean isOutflow(Expression leaf) {
    return leaf instanceof Expression.Parameter p && measures.get(p.index()) == Measure.OUTFLOW;
  }
}
