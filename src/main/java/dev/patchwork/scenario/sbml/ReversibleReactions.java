package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.model.Reaction;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Makes two reactions of a reversible one. Its net rate is enough for the deterministic limit, but
 * the noise depends on how often each direction fires.
 *
 * @param reversible the names of the reactions that the model marks so
 * @param noisy whether the noise matters
 */
public record ReversibleReactions(Set<String> reversible, boolean noisy) {

  /** The reactions, each of which was read from the item at its place. */
  public List<Reaction> separate(List<Reaction> reactions, List<ConfigNode> items) {
    List<Reaction> separated = new ArrayList<>();
    for (int i = 0; i < reactions.size(); i++) {
      separated.addAll(separate(reactions.get(i), items.get(i)));
    }
    return List.copyOf(separated);
  }

  private List<Reaction> separate(Reaction reaction, ConfigNode item) {
    Optional<NetRate> net = NetRate.of(reaction.propensity());
    if (reaction.changes().isEmpty()
        || net.filter(n -> n.backward().equals(Expression.Constant.ZERO)).isPresent()) {
      return List.of(reaction);
    }
    // A term that goes on without the products is an inhibition or a threshold, and no way back.
    net =
        net.filter(
            n ->
                reaction.changes().stream()
                    .allMatch(c -> c.amount() < 0 || NetRate.needs(n.backward(), c.species())));
    if (!reversible.contains(reaction.name())) {
      if (noisy && net.filter(n -> stalls(reaction, n)).isPresent()) {
        item.warn(
            "is marked as not reversible, but its law is a net rate; it never runs backwards, and"
                + " stays still while a reactant is absent. To have both directions, set"
                + " reversible=\"true\"");
      }
      return List.of(reaction);
    }
    if (net.isEmpty()) {
      if (noisy) {
        item.reject(
            "a reversible reaction's law must be a forward term less a backward one that needs the"
                + " products, or the noise is unknown; write one reaction for each direction, or"
                + " use run.method = ode without invasion, which takes the law as written");
      }
      return List.of(reaction);
    }
    Reaction backward = backward(reaction, net.get().backward());
    if (noisy) {
      item.warn(
          "its net rate is taken as two reactions, '"
              + reaction.name()
              + "' with the positive terms and '"
              + backward.name()
              + "' with the negative ones; the noise depends on that reading");
    }
    Expression law = net.get().forward();
    return List.of(
        new Reaction(reaction.name(), reaction.equation(), reaction.changes(), law, law), backward);
  }

  /** Whether the law is negative without a reactant, where no method looks at its sign. */
  private static boolean stalls(Reaction reaction, NetRate net) {
    return reaction.changes().stream()
        .anyMatch(
            c ->
                c.amount() < 0
                    && NetRate.needs(net.forward(), c.species())
                    && !NetRate.needs(net.backward(), c.species()));
  }

  /** No SBML id has a hyphen, so the name is free. */
  private static Reaction backward(Reaction reaction, Expression law) {
    String[] sides = reaction.equation().split(" -> ", 2);
    List<Reaction.Change> changes =
        reaction.changes().stream()
            .map(change -> new Reaction.Change(change.species(), -change.amount()))
            .toList();
    return new Reaction(
        reaction.name() + "-backward", sides[1] + " -> " + sides[0], changes, law, law);
  }
}
