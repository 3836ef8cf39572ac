package dev.patchwork.model.space;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Model;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How patches act on their neighbours, after {@link LinkRewriting}.
 *
 * @param firstParameter the parameter that holds the first of the sums, which the others follow
 * @param byReaction for each reaction that picks a link when it fires, the sum that it picks from
 * @param byMover likewise for each species whose movement differs by link
 * @param written the scenario as it was before
 */
public record Neighbourhood(
    List<LinkSum> sums,
    int firstParameter,
    Map<Integer, Integer> byReaction,
    Map<Integer, Integer> byMover,
    Model written) {
  /**
   * How many times a change must be passed on until all sums have it: more than once where they
   * read each other.
   */
  public int depth() {
    int[] depths = new int[sums.size()];
    for (int i = 0; i < depths.length; i++) {
      int sum = i;
      depths[i] = 1;
      sums.get(i)
          .term()
          .forEachLeaf(
              leaf -> {
                if (leaf.unprimed() instanceof Expression.Parameter p
                    && p.index() >= firstParameter) {
                  depths[sum] = Math.max(depths[sum], depths[p.index() - firstParameter] + 1);
                }
              });
    }
    return IntStream.of(depths).max().orElse(0);
  }
}
