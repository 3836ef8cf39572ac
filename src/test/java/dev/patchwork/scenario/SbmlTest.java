package dev.patchwork.scenario;

import static dev.patchwork.scenario.Sbml.event;
import static dev.patchwork.scenario.Sbml.events;
import static dev.patchwork.scenario.Sbml.load;
import static dev.patchwork.scenario.Sbml.model;
import static dev.patchwork.scenario.Sbml.reaction;
import static dev.patchwork.scenario.Sbml.rule;
import static dev.patchwork.scenario.Scenarios.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.dynamics.Interventions;
import dev.patchwork.dynamics.TimedChanges;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionTimes;
import dev.patchwork.model.plan.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SbmlTest {
  private static double atStart(Scenario scenario, Expression formula) {
    return scenario.at(0).evaluate(formula, 0, 0, start(scenario, 0), 0);
  }

  private static Reaction first(Scenario scenario) {
    return ((ReactionNetwork) scenario.population()).reactions().get(0);
  }

  private static double rate(String xml, String... overrides) {
    Scenario scenario = load(xml, overrides);
    return atStart(scenario, first(scenario).propensity());
  }

  private static void refused(String xml, String cause, String... overrides) {
    assertThatThrownBy(() -> load(xml, overrides))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (times k X C) | 100
          S | 3
          (divide 1 2) | 0.5
          (minus X (minus k)) | 15
          (power -2 2) | 4
          (plus (plus) (times) (times 7)) | 8
          (root 9) | 3
          (root <degree><cn>3</cn></degree> 8) | 2
          (log 100) | 2
          (log <logbase><cn>2</cn></logbase> 8) | 3
          (ln <exponentiale/>) | 1
          (plus (quotient -7 2) (rem -7 2) (factorial 4)) | 20
          (plus (lt 1 2 3) (lt 1 3 2) (xor 1 1 1) (implies 0 0) (min 5 4 6)) | 7
          <piecewise><piece> 1 (gt X 20)</piece><piece> 2 (gt X 5)</piece><otherwise> 3 </otherwise></piecewise> | 2
          (plus <piecewise><piece> 1 <false/></piece><otherwise> 3 </otherwise></piecewise> 1) | 4
          <cn type='integer'>3000000000</cn> | 3e9
          <cn type='e-notation'>1.5<sep/>-2</cn> | 0.015
          <cn type='rational'>1<sep/>4</cn> | 0.25
          <semantics> k <annotation>five</annotation></semantics> | 5
          """)
  void translatesMath(String law, double value) {
    assertThat(rate(model(reaction(law, "")))).isCloseTo(value, within(1e-12));
  }

  @Test
  void boundarySpeciesStayAsUnchangedColumnsOfAmounts() {
    Scenario scenario = load(model(reaction("k", "")));
    assertThat(scenario.model().columns()).containsExactly("X", "S");
    assertThat(start(scenario, 0)).containsExactly(10, 6);
    assertThat(first(scenario).changes()).containsExactly(new Reaction.Change(0, 3));
  }

  @Test
  void localParametersShadowGlobalOnes() {
    String xml =
        model(
            reaction(
                "k",
                "<listOfLocalParameters><localParameter id='k' value='7'/></listOfLocalParameters>"));
    assertThat(rate(xml, "parameters.k=1")).isEqualTo(7);
    assertThat(rate(xml, "parameters.r_k=8")).isEqualTo(8);
    refused(xml, "did you mean 'r_k'", "parameters.r_kk=8");
  }

  @Test
  void level2HasItsDefaults() {
    String locals = "<listOfParameters><parameter id='k' value='7'/></listOfParameters>";
    String xml =
        model(reaction("(times k S)", locals))
            .replace(
                "level3/version1/core\" level=\"3\" version=\"1",
                "level2/version4\" level=\"2\" version=\"4")
            .replace(" hasOnlySubstanceUnits=\"false\"", "")
            .replace(" stoichiometry='3'", "");
    assertThat(rate(xml)).isEqualTo(21);
    assertThat(first(load(xml)).changes()).containsExactly(new Reaction.Change(0, 1));
  }

  @Test
  void functionArgumentsShadowTheModelsNames() {
    String function =
        "<listOfFunctionDefinitions><functionDefinition id='f'>"
            + Sbml.math("<lambda><bvar> X </bvar><bvar> k </bvar> (minus X k)</lambda>")
            + "</functionDefinition></listOfFunctionDefinitions>";
    assertThat(rate(model(function + reaction("( f X ( f k 1))", "")))).isEqualTo(6);
    refused(
        model(function.replace("<minus/>", "<ci>f</ci>") + reaction("( f 1 2)", "")),
        "'f' is defined through itself");
  }

  @Test
  void rulesAreColumnsOfAmountsAndAreWrittenOutWhereUsed() {
    Scenario scenario =
        load(model(rule("S", "(times 2 X)") + reaction("S", "")), "outcomes=[{when=\"S > 39\"}]");
    assertThat(scenario.model().columns()).containsExactly("X", "S");
    assertThat(atStart(scenario, first(scenario).propensity())).isEqualTo(20);
    assertThat(atStart(scenario, scenario.population().derived().get(0).formula())).isEqualTo(40);
    assertThat(atStart(scenario, scenario.outcomes().get(0).formula())).isEqualTo(1);
    refused(model(rule("k", "X")), "computed by an assignment rule", "parameters.k=1");
  }

  @Test
  void initialAssignmentsFollowOverrides() {
    String xml = model(Sbml.start("S", "(plus X k)"));
    assertThat(start(load(xml), 0)).containsExactly(10, 30);
    assertThat(
            start(load(xml, "initial.X=1", "parameters.k=2", "space.size=[3]", "movement.X=k"), 2))
        .containsExactly(1, 6);
  }

  @Test
  void anInitialAssignmentIgnoresLaterEvents() throws Interventions.Impossible {
    Scenario scenario =
        load(
            model(
                Sbml.start("q", "(times 2 k)")
                    + reaction("(plus q k)", "")
                    + events(event("(geq time 1)", true, "k", "0"))));
    assertThat(scenario.at(0).evaluate(first(scenario).propensity(), 0, 1, after(scenario, 1), 0))
        .isEqualTo(10);
  }

  @Test
  void eventsGoTogetherWithDraws() {
    Scenario scenario =
        load(
            model(events(event("(geq time 1)", true, "S", "0"))),
            "draws.u=\"uniform(1, 2)\"",
            "parameters.k=u");
    assertThat(scenario.model().hasDraws()).isTrue();
    assertThat(new InterventionTimes(scenario.model()).after(0)).isEqualTo(1);
  }

  @Test
  void aTriggerMayWatchTimeAndCounts() throws Interventions.Impossible {
    Scenario scenario =
        load(model(events(event("(and (geq time k) (gt X 9))", true, "S", "time"))));
    assertThat(after(scenario, 4.9)).startsWith(10, 6);
    assertThat(after(scenario, 50)).startsWith(10, 10);
  }

  /** The state after every intervention up to a time, without reactions. */
  private static double[] after(Scenario scenario, double until) throws Interventions.Impossible {
    double[] state = start(scenario, 0);
    InterventionTimes timetable = new InterventionTimes(scenario.model());
    Interventions.Patch host =
        new Interventions.Patch() {
          @Override
          public long randomBits() {
            throw new AssertionError("SBML draws nothing");
          }

          @Override
          public double thin(double count, double probability) {
            throw new AssertionError("SBML does not thin");
          }

          @Override
          public void applied(int intervention) {}
        };
    for (double time = 0; time <= until; time = timetable.after(time)) {
      new Interventions(scenario.at(0))
          .apply(new TimedChanges(timetable.due(time), new double[0]), 0, time, state, 0, host);
    }
    return state;
  }

  @ParameterizedTest
  @CsvSource({
    "(geq time 22.5), true, [22.5]",
    "(gt time 25), true, [25.000000000000004]",
    "(leq k time), true, [5.0]",
    "(gt time 0), true, [1.0E-30]",
    "(geq time 0), true, []",
    "(geq time 0), false, [0.0]",
    "(or (leq 1 time 2) (eq time 7)), true, '[1.0, 7.0]'"
  })
  void timeTriggersFireWhenTheyTurnTrue(String trigger, boolean initialValue, String times) {
    Intervention event =
        load(model(events(event(trigger, initialValue, "X", "0")))).model().interventions().get(0);
    assertThat(((Intervention.At) event.trigger()).times()).hasToString(times);
  }

  @Test
  void countTriggersHonourTheirInitialValue() throws Interventions.Impossible {
    assertThat(after(load(model(events(event("(gt X 5)", false, "X", "0")))), 1)).startsWith(0);
    assertThat(after(load(model(events(event("(gt X 5)", true, "X", "0")))), 1)).startsWith(10);
  }

  @Test
  void refusesByName() {
    String plain = model(reaction("(minus X k)", ""));
    String timed = model(events(event("(geq time k)", true, "X", "0")));
    refused(model(rule("k", "1").replace("assignmentRule", "rateRule")), "m.xml:10: rateRule");
    refused(model(rule("k", "1").replace("assignmentRule", "algebraicRule")), "algebraicRule");
    refused(model("<listOfConstraints><constraint/></listOfConstraints>"), "<constraint>");
    refused(timed.replace("</trigger>", "</trigger><delay/>"), "<delay>");
    refused(timed.replace("</trigger>", "</trigger><priority/>"), "<priority>");
    refused(timed.replace("symbols/time", "symbols/delay"), "symbol delay");
    refused(timed, "is swept", "sweep.k=[1,2]");
    refused(plain.replace("reversible='false'", "fast='true'"), "fast reactions");
    refused(plain.replace("stoichiometry='3'", "stoichiometry='0.5'"), "whole number");
    refused(plain.replace("<model ", "<model conversionFactor='k' "), "conversionFactor");
    refused(plain.replace("value=\"5\"", "value=\"5,0\""), "must be a finite number");
    refused(plain.replace("id=\"q\"", "id=\"k\""), "'k' is used twice");
    refused(plain.replace(" size=\"2\"", ""), "parameters.C");
    refused(
        plain.replace("<sbml ", "<sbml xmlns:comp='urn:comp' comp:required='true' "),
        "package comp");
    refused(plain.replace("level=\"3\"", "level=\"1\""), "level 1");
    refused(plain.replace("</model>", ""), "not well-formed");

    refused(model(reaction("kk", "")), "did you mean 'k'");
    refused(model(events(event("(geq (times 2 time) 1)", true, "X", "0"))), "only compare time");
  }

  @Test
  void resolvesNoEntity(@TempDir Path folder) throws IOException {
    Path number = Files.writeString(folder.resolve("number.txt"), "42");
    String doctype = "<!DOCTYPE sbml [<!ENTITY n SYSTEM '" + number.toUri() + "'>]><sbml ";
    refused(model(reaction("<cn>&n;</cn>", "")).replace("<sbml ", doctype), "DOCTYPE is refused");
  }

  @Test
  void loadsDirectlyAndAgainFromItsSource(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("my model.sbml"), model(reaction("k", "")));
    Scenario first =
        ScenarioLoader.load(file, List.of("run.until=5", "parameters.k=2", "initial.X=3"));
    assertThat(ScenarioLoader.load("my model", first.source(), List.of()))
        .usingRecursiveComparison()
        .ignoringFields("reading.seedDrawn")
        .isEqualTo(first);
    assertThat(Path.of("jsbml.log")).doesNotExist();
  }
}
