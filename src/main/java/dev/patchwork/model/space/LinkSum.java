package dev.patchwork.model.space;

import dev.patchwork.expression.Expression;

/**
 * A sum over a patch's links, by their weights. Rates read it as a parameter of that patch.
 *
 * @param incoming whether it is over the links that enter the patch, or those that leave it
 * @param term in the patch's own values, those at the other end, and the link's
 */
public record LinkSum(boolean incoming, Expression term, Kind kind) {
  public enum Kind {
    PLAIN,
    /** Of rates: a negative term is an error, and so takes the place of the sum. */
    RATES,
    /** Likewise, divided by the patch's outflow, as a rate of movement is. */
    MOVEMENT
  }
}
