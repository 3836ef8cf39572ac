package dev.patchwork.contract.reference;

/** What a formula's names stand for, in one patch or over all of them. */
public interface NamedValues {
  double get(String key);
}
