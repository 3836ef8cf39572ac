package dev.patchwork.contract.reference;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a model as a scenario, without a method, seed or number of replicates. */
public final class ScenarioText {
  private ScenarioText() {}

  public static String of(ModelSpec model, Random random) {
    List<String> lines = new ArrayList<>();
    model.timeScale.unit().ifPresent(unit -> lines.add("time-unit = " + unit));
    lines.add(block("parameters", model.parameters));
    lines.addAll(model.definitions);
    if (model.isSbml) {
      lines.add("sbml = model.xml");
    } else {
      lines.add("species = " + model.species);
      lines.add(
          list(
              "reactions",
              IntStream.range(0, model.reactions.size())
                  .mapToObj(i -> "name = r" + i + ", " + reaction(model, model.reactions.get(i)))));
    }
    lines.add(model.hasSpace() ? "space { " + model.space.keys() + " }" : "");
    lines.add(block("movement", model.movement));
    lines.add(block("initial", model.initial));
    lines.add(list("patches", model.patchRules.stream().map(rule -> rule(model, rule))));
    lines.add(
        list(
            "interventions",
            model.interventions.stream()
                .map(one -> intervention(model.thinsByDraws ? drawing(one) : one))));
    lines.add(
        list(
            "outcomes",
            model.outcomes.entrySet().stream()
                .map(e -> "name = " + e.getKey() + ", when = " + quote(e.getValue().text()))));
    model.sweep.forEach((parameter, values) -> lines.add("sweep." + parameter + " = " + values));
    lines.add("run.until = " + quote(model.timeScale.write(model.until, random).text()));
    lines.add("run.every = " + quote(model.timeScale.write(model.every, random).text()));
    if (model.hasSpace()) {
      lines.add(
          "output.patches-every = " + quote(model.timeScale.write(model.every, random).text()));
    }
    return lines.stream().filter(line -> !line.isEmpty()).collect(joining("\n", "", "\n"));
  }

  private static String reaction(ModelSpec model, ReactionSpec reaction) {
    return "equation = "
        + quote(side(model, reaction.reactants()) + " -> " + side(model, reaction.products()))
        + (reaction.massAction() ? ", rate = " : ", propensity = ")
        + quote(reaction.law().text());
  }

  private static String side(ModelSpec model, List<String> species) {
    if (model.namesCoefficients && species.size() == 2 && species.get(0).equals(species.get(1))) {
      return "two " + species.get(0);
    }
    return species.isEmpty() ? "0" : String.join(" + ", species);
  }

  private static String rule(ModelSpec model, PatchRuleSpec rule) {
    String key = model.species.contains(rule.target()) ? "initial" : "parameters";
    return "where = "
        + quote(rule.where().text())
        + ", "
        + block(key, Map.of(rule.target(), rule.value()));
  }

  private static InterventionSpec drawing(InterventionSpec thinning) {
    Map<String, Term> set = new TreeMap<>();
    thinning
        .keep()
        .forEach(
            (species, share) ->
                set.put(
                    species,
                    new Term("binomial(" + species + ", " + share.text() + ")", share.function())));
    return thinning.set().isEmpty()
        ? new InterventionSpec(thinning.occasion(), thinning.where(), set, Map.of())
        : thinning;
  }

  private static String intervention(InterventionSpec intervention) {
    List<String> keys = new ArrayList<>();
    if (intervention.occasion() instanceof Occasion.Listed listed) {
      List<String> times = listed.times().stream().map(time -> quote(time.text())).toList();
      keys.add("at = " + (times.size() == 1 ? times.get(0) : times));
    } else if (intervention.occasion() instanceof Occasion.Repeated repeated) {
      repeated.first().ifPresent(first -> keys.add("at = " + quote(first.text())));
      keys.add("every = " + quote(repeated.interval().text()));
    } else if (intervention.occasion() instanceof Occasion.Crossing crossing) {
      keys.add("when = " + quote(crossing.threshold().text()));
    }
    intervention.where().ifPresent(where -> keys.add("where = " + quote(where.text())));
    keys.add(block("set", intervention.set()));
    keys.add(block("keep", intervention.keep()));
    keys.removeIf(String::isEmpty);
    return String.join(", ", keys);
  }

  private static String block(String key, Map<String, Term> terms) {
    return terms.isEmpty()
        ? ""
        : terms.entrySet().stream()
            .map(entry -> entry.getKey() + " = " + quote(entry.getValue().text()))
            .collect(joining(", ", key + " { ", " }"));
  }

  private static String list(String key, Stream<String> items) {
    String body = items.map(item -> "  { " + item + " }\n").collect(joining());
    return body.isEmpty() ? "" : key + " = [\n" + body + "]";
  }

  /** HOCON substitutes only outside quotes. */
  private static String quote(String text) {
    return text.matches("[0-9.]+")
        ? text
        : ('"' + text.replaceAll("\\$\\{[^}]*}", "\"$0\"") + '"').replace("\"\"", "");
  }
}
