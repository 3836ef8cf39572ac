package dev.patchwork.contract.reference;

/** A number that is 0 or 1 in all patches at once: an environment, or with rates of 0 a draw. */
public record SwitchSpec(String name, double startsOn, double onRate, double offRate) {}
