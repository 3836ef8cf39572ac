package dev.patchwork.scenario;

import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** Builds small SBML documents for tests. */
final class Sbml {
  static final String TIME =
      "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>";

  private Sbml() {}

  /** A level 3 model with the compartment C of size 2, the amount X, the concentration S, and k. */
  static String model(String more) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">
        <model sboTerm="SBO:0000062"><notes><p xmlns="http://www.w3.org/1999/xhtml">A</p></notes>
        <listOfCompartments><compartment id="C" size="2" constant="false"/></listOfCompartments>
        <listOfSpecies>
        <species id="X" compartment="C" initialAmount="10" hasOnlySubstanceUnits="true"/>
        <species id="S" compartment="C" initialConcentration="3" hasOnlySubstanceUnits="false" boundaryCondition="true"/>
        </listOfSpecies>
        <listOfParameters><parameter id="k" value="5"/><parameter id="q"/></listOfParameters>
        """
        + more
        + "\n</model></sbml>";
  }

  /** Expands "(times k 2)" into MathML; anything in angle brackets is kept. */
  static String math(String prefix) {
    String xml =
        prefix
            .replaceAll("(?<=[ ]|^)(-?\\d[\\d.]*)(?=[ )]|$)", "<cn>$1</cn>")
            .replaceAll("(?<=[ ]|^)([A-Za-z]\\w*)(?=[ )]|$)", "<ci>$1</ci>")
            .replaceAll("\\((\\w+)", "<apply><$1/>")
            .replace("(", "<apply>")
            .replace(")", "</apply>")
            .replace("<ci>time</ci>", TIME);
    return "<math xmlns='http://www.w3.org/1998/Math/MathML'>" + xml + "</math>";
  }

  static String reaction(String law, String locals) {
    return "<listOfReactions><reaction id='r' reversible='false'>"
        + "<listOfReactants><speciesReference species='S' stoichiometry='1'/></listOfReactants>"
        + "<listOfProducts><speciesReference species='X' stoichiometry='3'/></listOfProducts>"
        + "<kineticLaw>"
        + math(law)
        + locals
        + "</kineticLaw></reaction></listOfReactions>";
  }

  static String event(String trigger, boolean initialValue, String target, String value) {
    return "<event><trigger initialValue='"
        + initialValue
        + "'>"
        + math(trigger)
        + "</trigger>"
        + "<listOfEventAssignments><eventAssignment variable='"
        + target
        + "'>"
        + math(value)
        + "</eventAssignment></listOfEventAssignments></event>";
  }

  static String events(String... events) {
    return "<listOfEvents>" + String.join("", events) + "</listOfEvents>";
  }

  static String rule(String variable, String formula) {
    return "<listOfRules><assignmentRule variable='"
        + variable
        + "'>"
        + math(formula)
        + "</assignmentRule></listOfRules>";
  }

  static String start(String symbol, String formula) {
    return "<listOfInitialAssignments><initialAssignment symbol='"
        + symbol
        + "'>"
        + math(formula)
        + "</initialAssignment></listOfInitialAssignments>";
  }

  static Scenario load(String xml, String... overrides) {
    ScenarioSource source =
        new ScenarioSource(
            "sbml = m.xml, run.until = 50", Map.of("m.xml", xml.getBytes(StandardCharsets.UTF_8)));
    return ScenarioLoader.load("s.conf", source, List.of(overrides));
  }
}
