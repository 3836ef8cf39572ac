package dev.patchwork.scenario.space;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.LinkWeights;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * What a landscape adds to a scenario once all of that is read: losses over its edge, and its
 * weights.
 */
public final class LandscapeCompletion {
  /** No formula can spell it. */
  private static final String EDGE = "edge-weight";

  private LandscapeCompletion() {}

  public static Scenario of(Scenario scenario, SpaceKeys keys, ConfigNode parameters) {
    Scenario result = keys.get("boundary").is("absorbing") ? withLosses(scenario, keys) : scenario;
    for (InitialState.Column column : scenario.model().initial().table()) {
      if (column.target() instanceof Expression.Parameter p
          && DoubleStream.of(column.values()).noneMatch(Double::isNaN)) {
        String name = scenario.parameters().get(p.index()).name();
        if (scenario.sweptNames().contains(name)
            || (parameters.get(name).present() && parameters.get(name).origin().override())) {
          keys.block()
              .warn(
                  "its file gives every patch its own "
                      + name
                      + ", so a sweep or --set of that changes nothing; vary a factor on it");
        }
      }
    }
    if (scenario.model().landscape().weights().isEmpty()) {
      return result;
    }
    requireSteady(scenario, scenario.model().landscape().weights().get(), keys.get("weight"));
    checkEdge(scenario.model().landscape().weights().get().formula(), keys);
    Space weighted = result.at(0).model().space();
    return result.changed(copy -> copy.space = weighted);
  }

  /**
   * Crossing the edge is a reaction, so every method has it. A lottery's propagules just go
   * nowhere.
   */
  private static Scenario withLosses(Scenario scenario, SpaceKeys keys) {
    if (!(scenario.population() instanceof ReactionNetwork network)) {
      return scenario;
    }
    int edge = scenario.parameters().size();
    List<Reaction> reactions = new ArrayList<>(network.reactions());
    for (int s = 0; s < network.species().size(); s++) {
      Expression rate = beyondEdge(scenario.model().movement().get(s), keys);
      String name = network.species().get(s);
      if (!rate.equals(Expression.Constant.ZERO)) {
        Expression law =
            Operator.MULTIPLY.of(
                Operator.MULTIPLY.of(new Expression.Slot(s), rate), new Expression.Parameter(edge));
        reactions.add(
            new Reaction(
                name + " crosses the edge",
                name + " -> 0",
                List.of(new Reaction.Change(s, -1)),
                law,
                law));
      }
    }

    return scenario.changed(
        copy -> {
          copy.parameters =
              Stream.concat(
                      scenario.parameters().stream(),
                      Stream.of(new Definition(EDGE, Expression.Constant.ZERO)))
                  .toList();
          copy.population = network.with(reactions);
          copy.landscape = scenario.model().landscape().with(edge, Landscape.Measure.LOST);
        });
  }

  /** There nobody lives, and the parameters are as here. */
  private static Expression beyondEdge(Expression rate, SpaceKeys keys) {
    return rate.mapLeaves(
        leaf -> {
          if (leaf instanceof Expression.LinkValue) {
            throw keys.get("boundary")
                .fatal(
                    "movement cannot read distance beside an absorbing edge; put that factor in space.weight");
          }
          return leaf instanceof Expression.Primed other
              ? (other.leaf() instanceof Expression.Parameter
                  ? other.leaf()
                  : Expression.Constant.ZERO)
              : leaf;
        });
  }

  private static void checkEdge(Expression weight, SpaceKeys keys) {
    if (keys.get("boundary").is("absorbing")
        && weight.anyLeaf(
            leaf -> leaf instanceof Expression.Primed other && other.leaf().isPlace())) {
      throw keys.get("weight")
          .fatal(
              "reads the place of the other end, and beyond an absorbing edge there is none; use boundary = reflecting, and a reaction for those who are lost");
    }
    if (keys.get("boundary").is("absorbing")
        && weight.anyLeaf(Expression.Primed.class::isInstance)) {
      keys.get("weight")
          .warn(
              "beyond the absorbing edge, a parameter with a prime has the value of the patch that is left");
    }
  }

  private static void requireSteady(Scenario scenario, LinkWeights weights, ConfigNode at) {
    Set<Expression> changing = new HashSet<>();
    scenario
        .model()
        .forcing()
        .environmentParameters()
        .forEach(p -> changing.add(new Expression.Parameter(p)));
    if (weights.parameters(scenario.model()).stream()
        .anyMatch(scenario.model().landscape().measures()::containsKey)) {
      throw at.fatal("cannot use outflow, which is the sum of the weights; divide the rate by it");
    }
    scenario
        .model()
        .interventions()
        .forEach(one -> one.set().forEach(set -> changing.add(set.target())));
    scenario
        .model()
        .initial()
        .rules()
        .forEach(
            rule ->
                rule.assignments().stream()
                    .filter(set -> rule.where().draws() || set.value().draws())
                    .forEach(set -> changing.add(set.target())));
    weights.parameters(scenario.model()).stream()
        .filter(p -> changing.contains(new Expression.Parameter(p)))
        .findFirst()
        .ifPresent(
            p -> {
              throw at.fatal(
                  "is worked out before a replicate starts, so it cannot use '"
                      + scenario.parameters().get(p).name()
                      + "', which changes in the run or is drawn for each patch; use that in movement");
            });
  }
}
