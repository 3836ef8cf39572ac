package dev.patchwork.contract.reference;

/** The reference cannot vouch for a model, so the suite draws another. */
public final class Unsolvable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unsolvable(String reason) {
    super(reason, null, false, false);
  }
}
