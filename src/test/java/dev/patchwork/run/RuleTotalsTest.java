package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An SBML rule's total is its formula at the species' totals, as in an outcome. */
class RuleTotalsTest {
  private static final String MODEL =
      """
      <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
      <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
      <listOfSpecies><species id="A" compartment="c" initialAmount="3000"/>
      <species id="B" compartment="c" initialAmount="1000"/></listOfSpecies>
      <listOfParameters><parameter id="k" value="1"/><parameter id="share" constant="false"/>
      </listOfParameters><listOfRules><assignmentRule variable="share">
      <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>A</ci>
      <apply><plus/><ci>A</ci><apply><times/><ci>k</ci><ci>B</ci></apply></apply></apply></math>
      </assignmentRule></listOfRules></model></sbml>
      """;
  private static final String SCENARIO =
      """
      sbml = model.xml, space.size = [2, 2], movement.A = 1, engine.patches-per-actor = 1
      run { until = 1, every = 1, window = 0.1, seed = 1 }
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split", "sde", "ode"})
  void aShareIsNotSummedOverPatches(String method) throws IOException {
    Files.writeString(dir.resolve("model.xml"), MODEL);
    Cli.attempt(dir, dir.resolve("run"), SCENARIO, "run.method=" + method).succeeded();
    assertThat(Cli.table(dir.resolve("run"), "totals"))
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.number("share")).isCloseTo(0.75, within(1e-12)));
  }

  @Test
  void aRuleThatDiffersByPatchIsSaidToBeSummed() throws IOException {
    Files.writeString(dir.resolve("model.xml"), MODEL);
    assertThat(
            Cli.attempt(
                    dir,
                    dir.resolve("run"),
                    SCENARIO + "patches = [{ where = \"patch == 0\", parameters.k = 3 }]")
                .succeeded())
        .contains("the rules for share", "sums over the patches");
  }
}
