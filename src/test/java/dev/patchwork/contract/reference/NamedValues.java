package dev.patchwork.contract.reference;

/** What a formula's names stand for, in one patch or over all of them. */
public interface NamedValues {
  double get(String key);

  /** The sum of a term over the links that enter the patch, by weight and at their other end. */
  default double neighbours(Term term) {
    throw new IllegalStateException("no patch");
  }
}
