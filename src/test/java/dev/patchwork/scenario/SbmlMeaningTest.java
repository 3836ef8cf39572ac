package dev.patchwork.scenario;

import static dev.patchwork.scenario.Sbml.event;
import static dev.patchwork.scenario.Sbml.events;
import static dev.patchwork.scenario.Sbml.load;
import static dev.patchwork.scenario.Sbml.math;
import static dev.patchwork.scenario.Sbml.rule;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.model.InputException;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.RunFailure;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.study.Trials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Net rates, negative amounts, simultaneous events and exact functions. */
class SbmlMeaningTest {
  private static final String ODE = "run.method=ode";

  @TempDir Path dir;

  /** The amounts X = 10, A = 3 and B = 8, and k = 5. */
  private static String model(String more) {
    String species = "<species id='%s' compartment='C' initialAmount='%d' %s/>";
    String amount = "hasOnlySubstanceUnits='true'";
    return Sbml.model(more)
        .replace(
            "</listOfSpecies>",
            species.formatted("A", 3, amount)
                + species.formatted("B", 8, amount)
                + "</listOfSpecies>");
  }

  private static String flip(String law, boolean reversible) {
    return model(
        """
        <listOfReactions><reaction id='flip' reversible='%s'>
        <listOfReactants><speciesReference species='A' stoichiometry='1'/></listOfReactants>
        <listOfProducts><speciesReference species='B' stoichiometry='1'/></listOfProducts>
        <kineticLaw>%s</kineticLaw></reaction></listOfReactions>"""
            .formatted(reversible, math(law)));
  }

  private static Map<String, Double> at(double time, String xml) {
    return new SbmlCourse(load(xml, ODE, "run.until=" + time), time).rows.get(0);
  }

  private Path simulate(String xml, String settings) throws IOException {
    Files.writeString(dir.resolve("m.xml"), xml);
    Path file = Files.writeString(dir.resolve("m.conf"), "sbml = m.xml\n" + settings);
    RunFolder folder = RunFolder.numbered(dir, "run");
    Scenario scenario = ScenarioLoader.load(file, List.of("engine.threads=1"));
    Experiment.run(new Trials(scenario), folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
    return folder.path();
  }

  @Test
  void odeIntegratesANetRate() {
    for (boolean reversible : new boolean[] {true, false}) {
      SbmlCourse course = new SbmlCourse(load(flip("(minus A B)", reversible), ODE), 1);
      assertThat(course.rows.get(0).get("A")).isCloseTo(5.5 - 2.5 * Math.exp(-2), within(1e-8));
      assertThat(course.warnings).hasSize(reversible ? 0 : 1);
    }
  }

  @Test
  void bothDirectionsMakeNoise() throws IOException {
    int runs = 2000;
    String settings = "initial { A = 0, B = 100 }, run { until = 6, every = 6, seed = 1 }";
    Path folder = simulate(flip("(minus A B)", true), settings + ", run.replicates = " + runs);
    Row end = Cli.table(folder, "summary").get(1);
    assertThat(end.number("A_mean")).isCloseTo(50, within(4 * 5 / Math.sqrt(runs)));
    assertThat(end.number("A_sd")).isCloseTo(5, within(4 * 5 / Math.sqrt(2 * runs)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (times C (minus (times k A) (times 2 B))) | 30 | 32
          (divide (minus A B) (plus 5 A B)) | 0.1875 | 0.5
          (plus (times -1 k B) A) | 3 | 40
          (minus (minus B A)) | 3 | 8
          (times (minus k 1) A (minus 1 (divide B 2))) | 12 | 48
          (minus (divide (times A (minus A 1)) 2) B) | 3 | 8
          <piecewise><piece> (minus A B) (gt X 5)</piece><otherwise> 0 </otherwise></piecewise> | 3 | 8
          """)
  void aDifferenceIsTwoReactions(String law, double forward, double backward) {
    Scenario scenario = load(flip(law, true));
    double[] state = Scenarios.start(scenario, 0);
    assertThat(((ReactionNetwork) scenario.population()).reactions())
        .extracting(r -> scenario.at(0).evaluate(r.propensity(), 0, 0, state, 0))
        .containsExactly(forward, backward);
    assertThat(ScenarioLoader.warnings(scenario))
        .singleElement()
        .asString()
        .contains("two reactions");
    assertThat(ScenarioLoader.warnings(load(flip(law, true), ODE))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"(power (minus A B) 3)", "(times (minus A B) (minus X A))", "(minus A k)"})
  void anyOtherNetRateNeedsOde(String law) {
    assertThatThrownBy(() -> load(flip(law, true)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("m.xml:", "reaction flip", "run.method = ode")
        .hasMessageNotContaining("reversible=");
    assertThat(at(1, flip(law, true)).get("A")).isGreaterThan(4);
  }

  @Test
  void aNetRateThatIsMarkedIrreversibleIsWarnedOf() {
    assertThat(ScenarioLoader.warnings(load(flip("(minus A B)", false))))
        .singleElement()
        .asString()
        .contains("reversible=\"true\"");
    assertThat(ScenarioLoader.warnings(load(flip("(times A (minus 20 B))", false)))).isEmpty();
  }

  @Test
  void anAmountMayFallBelowZero() {
    SbmlCourse drained = new SbmlCourse(load(flip("k", false), ODE), 2);
    assertThat(drained.rows.get(0).get("A")).isCloseTo(-7, within(1e-9));
    assertThat(drained.warnings)
        .singleElement()
        .asString()
        .contains("A falls below 0 at time 0.6,");

    SbmlCourse emptied = new SbmlCourse(load(flip("(root A)", false), ODE), 10);
    assertThat(emptied.rows.get(0).get("A")).isCloseTo(0, within(1e-12));
    assertThat(emptied.warnings).isEmpty();
  }

  /** X rises from 10, on average by 1 in a unit of time. */
  @ParameterizedTest
  @CsvSource({
    "(geq time 1), (geq time 1)",
    "(geq time 1), (and (geq time 1) (geq X 0))",
    "(and (geq time 1) (geq X 0)), (geq time 1)",
    "(geq X 11), (geq (times 0.1 X) 1.1)",
    "(geq time 0), (geq X 0)"
  })
  void simultaneousEventsReadTheStateBeforeBoth(String first, String second) throws IOException {
    String xml =
        model(
            Sbml.reaction("(divide 1 3)", "")
                + events(event(first, false, "A", "B"), event(second, false, "B", "A")));
    assertThat(at(30, xml)).containsEntry("A", 8.0).containsEntry("B", 3.0);
    Row end = Cli.table(simulate(xml, "run { until = 99, every = 99, seed = 1 }"), "totals").get(1);
    assertThat(new double[] {end.number("A"), end.number("B")}).containsExactly(8, 3);

    String late = xml.replace("<event>", "<event useValuesFromTriggerTime='false'>");
    assertThat(at(30, late).get("A")).isEqualTo(at(30, late).get("B"));
  }

  @Test
  void eventsAtDifferentTimesSeeEachOther() {
    String xml =
        model(
            Sbml.reaction("(divide 1 3)", "")
                + events(
                    event("(geq X 12)", true, "A", "20"),
                    event("(geq X 11)", true, "B", "A"),
                    event("(geq X 13)", true, "k", "A")));
    assertThat(at(5, xml)).containsEntry("B", 3.0).containsEntry("k", 20.0);
  }

  @Test
  void anEventThatIsNotPersistentCanBeCalledOff() {
    String first = event("(gt A 2)", false, "A", "0");
    String second = event("(gt A 1)", false, "B", "0");
    assertThat(at(1, model(events(first, second)))).containsEntry("B", 0.0);
    String fickle = second.replace("<trigger ", "<trigger persistent='false' ");
    assertThat(at(1, model(events(first, fickle)))).containsEntry("B", 8.0);

    String back = event("(gt X 1)", false, "A", "5");
    assertThatThrownBy(() -> at(1, model(events(first, back, fickle))))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("retriggered_at_one_instant");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (log (times 100 X)) | 3
          (log <cn>1e15</cn>) | 15
          (log 0.00001) | -5
          (floor (log 999.999)) | 2
          (log <logbase> k </logbase> 125) | 3
          (log <logbase> 2 </logbase> 536870912) | 29
          (root <degree> 3 </degree> (times 100 X)) | 10
          (root <degree> A </degree> -64) | -4
          (root <degree> 5 </degree> -32) | -2
          (root <degree> 3 </degree> 0) | 0
          (and k) | 1
          """)
  void wholeValuesAreExact(String formula, double value) {
    assertThat(at(1, model(rule("q", formula)))).containsEntry("q", value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(log 2 8)",
        "(root 3 8)",
        "(log 8 <logbase> 2 </logbase>)",
        "(log <degree> 2 </degree> 8)",
        "(plus <degree> 2 </degree> 8)",
        "(pi 2)",
        "( 1 2)",
        "(times <plus/> 2)",
        "<plus/>",
        "<apply/>",
        "<apply><plus> 1 </plus> 2 </apply>",
        "<piecewise> 1 <true/> 2 </piecewise>",
        "<piecewise><piece> 1 </piece></piecewise>",
        "<piecewise><otherwise> 1 </otherwise><piece> 2 <true/></piece></piecewise>",
        "<lambda><bvar> X </bvar> X </lambda>",
        "(plus <semantics> 1 2 </semantics>)",
        "<cn type='integer'>1.5</cn>",
        "<cn type='hexdouble'>4000</cn>"
      })
  void invalidMathIsRefused(String formula) {
    assertThatThrownBy(() -> load(model(rule("q", formula))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("m.xml:10: invalid MathML");
  }

  /** X rises from 10 by 1 in a unit of time, so both triggers turn true together. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void underOdeAStateEventCanCoincideWithATimeEvent(int rise) {
    String xml =
        model(
            Sbml.reaction("(divide 1 3)", "")
                + events(
                    event("(geq X " + (10 + rise) + ")", false, "A", "B"),
                    event("(geq time " + rise + ")", false, "B", "A")));
    assertThat(at(30, xml)).containsEntry("A", 8.0).containsEntry("B", 3.0);
  }
}
