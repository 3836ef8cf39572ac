package dev.patchwork.contract.reference;

/** An entry of {@code patches}, which sets one count or parameter. */
public record PatchRuleSpec(Term where, String target, Term value) {}
