package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.NumberText;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.sbml.jsbml.Model;
import org.sbml.jsbml.RateRule;
import org.sbml.jsbml.Reaction;
import org.sbml.jsbml.Species;
import org.sbml.jsbml.SpeciesReference;

/** Writes SBML reactions as a scenario's, with each kinetic law as the propensity. */
record SbmlReactions(Model model, SbmlSymbols symbols, SbmlConfigNodes values) {

  ConfigNode translate(Reaction reaction) {
    if (reaction.isSetFast() && reaction.getFast()) {
      values.reject(reaction, "fast reactions are not supported");
    }
    String equation =
        side(reaction.getListOfReactants()) + " -> " + side(reaction.getListOfProducts());
    return values.block(
        reaction,
        Map.of(
            "name", values.text(reaction, reaction.getId()),
            "equation", values.text(reaction, equation),
            "propensity", values.formula(reaction, () -> symbols.rate(reaction, false))));
  }

  /** A rate rule as a reaction that makes its variable, at a rate of either sign. */
  ConfigNode translate(RateRule rule, boolean deterministic) {
    String id = rule.getVariable();
    if (!deterministic) {
      values.reject(
          rule,
          "the rate rule for '"
              + id
              + "' is a differential equation, with no events to draw; use run.method = ode");
    }
    // No SBML id has a hyphen, so the name is free.
    return values.block(
        rule,
        Map.of(
            "name",
            values.text(rule, id + "-rate-rule"),
            "equation",
            values.text(rule, "0 -> " + id),
            "propensity",
            values.formula(rule, () -> symbols.derivative(id))));
  }

  /** Reactions do not change boundary and constant species, so those are left out. */
  private String side(List<SpeciesReference> references) {
    StringJoiner terms = new StringJoiner(" + ").setEmptyValue("0");
    for (SpeciesReference reference : references) {
      Species species = model.getSpecies(reference.getSpecies());
      double count = reference.getStoichiometry();
      if (species != null && (species.getBoundaryCondition() || species.getConstant())) {
        continue;
      }
      if (species == null) {
        values.reject(
            reference, NameSuggestions.unknown("species", reference.getSpecies(), symbols.ids()));

      } else if (symbols.hasRule(species.getId()) || symbols.hasRateRule(species.getId())) {
        values.reject(
            reference, "'" + species.getId() + "' is changed by both a rule and a reaction");
      } else if (count < 0 || count != Math.rint(count)) {
        String found = Double.isNaN(count) ? "missing" : NumberText.exact(count);
        values.reject(reference, "the stoichiometry must be a whole number, but is " + found);
      } else if (count > 0) {
        terms.add(NumberText.exact(count) + " " + species.getId());
      }
    }
    return terms.toString();
  }
}
