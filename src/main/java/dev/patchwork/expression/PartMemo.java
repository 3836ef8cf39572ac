package dev.patchwork.expression;

import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * Remembers a result for each part of a formula. A named formula is one object wherever it is used,
 * so it is worked on once, and its result is again one object.
 */
public final class PartMemo<T> {
  private final IdentityHashMap<Expression, T> known = new IdentityHashMap<>();

  /** {@code compute} may call this again. */
  public T get(Expression part, Function<Expression, T> compute) {
    T result = known.get(part);
    if (result == null) {
      result = compute.apply(part);
      if (part instanceof Expression.Apply) {
        known.put(part, result);
      }
    }
    return result;
  }
}
