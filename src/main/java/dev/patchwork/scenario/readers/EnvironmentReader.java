package dev.patchwork.scenario.readers;

import dev.patchwork.expression.Expression;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Environment;
import dev.patchwork.scenario.formulas.NameRules;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Reads {@code environment}. Patches see each of its species as a parameter. */
public final class EnvironmentReader {
  private final ConfigNode block;
  private final List<String> species;

  public EnvironmentReader(ConfigNode block) {
    this.block = block;
    species = NameRules.species(block.get("species").items(InputLimits.SPECIES));
    if (block.present() && species.isEmpty()) {
      throw block.get("species").fatal("is missing; an environment needs species, as in [wet]");
    }
  }

  public List<String> species() {
    return species;
  }

  /** The count of each species at time 0, which defines its parameter. */
  public Map<String, ConfigNode> starts() {
    ConfigNode initial = block.get("initial");
    initial.entries().forEach(this::slot);
    Map<String, ConfigNode> starts = new LinkedHashMap<>();
    for (String name : species) {
      starts.put(
          name,
          initial.get(name).present()
              ? initial.get(name)
              : ConfigNode.ofText("environment.species", block.get("species").origin(), "0"));
    }
    return starts;
  }

  public Optional<Environment> read(ReaderContext context) {
    if (!block.present()) {
      return Optional.empty();
    }
    List<Integer> parameters =
        species.stream()
            .map(
                name ->
                    ((Expression.Parameter)
                            Objects.requireNonNull(context.scope().parameters().get(name)))
                        .index())
            .toList();
    ReactionReader reader =
        new ReactionReader(
            context,
            Sees.TIME,
            this::slot,
            (law, at) -> {
              Expression own =
                  law.mapLeaves(
                      leaf ->
                          leaf instanceof Expression.Parameter p && parameters.contains(p.index())
                              ? new Expression.Slot(parameters.indexOf(p.index()))
                              : leaf);
              context.requireSteady(at, own);
              return own;
            });
    List<Reaction> reactions = reader.read(block.get("reactions"));
    if (reactions.isEmpty()) {
      block.warn("has no reactions, so it never changes");
    }
    return Optional.of(
        new Environment(
            parameters,
            new ReactionNetwork(species, reactions, List.of(), false, reader.computed())));
  }

  private Optional<Expression> slot(String name, ConfigNode at) {
    if (!species.contains(name)) {
      at.reject(NameSuggestions.unknown("species of the environment", name, species));
      return Optional.empty();
    }
    return Optional.of(new Expression.Slot(species.indexOf(name)));
  }
}
