package dev.patchwork.model;

import java.util.List;

/** Species that change by reactions in continuous time. */
public record Network(List<String> species, List<Reaction> reactions, List<Definition> derived)
    implements Population {}
