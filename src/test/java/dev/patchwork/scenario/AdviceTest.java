package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.LOTTERY;
import static dev.patchwork.scenario.Scenarios.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Layered;
import dev.patchwork.files.NameSuggestions;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Warnings and errors name the true cause. */
class AdviceTest {
  private static Scenario withTable(String text, String table) {
    Map<String, byte[]> files = Map.of("t.csv", table.getBytes(StandardCharsets.UTF_8));
    return Layered.load(
        "s.conf",
        new ScenarioSource(text + "\nspace { size = [2], table = t.csv }", files),
        List.of());
  }

  @Test
  void coordinatesFillNoSpecies() {
    assertThatThrownBy(() -> withTable(BASE, "patch,x,y\n0,350,1200"))
        .hasMessageContainingAll(
            "t.csv:1: the column 'x' would fill the species X",
            "coordinate",
            "'y' would fill the species Y");
    assertThat(ScenarioLoader.warnings(withTable(BASE, "patch,X,Birth\n0,3,1"))).isEmpty();
  }

  @Test
  void warnsOfATableThatChangesNothing() {
    assertThat(ScenarioLoader.warnings(withTable(BASE, "patch,X\n,\n")))
        .singleElement()
        .asString()
        .contains("t.csv:1: has no rows");
    assertThat(ScenarioLoader.warnings(withTable(BASE, "patch,name\n0,a\n")))
        .singleElement()
        .asString()
        .contains("has no column");
  }

  @Test
  void bundledScenariosGiveNoWarningOnReading() {
    for (String name : Examples.names()) {
      assertThat(
              ScenarioLoader.loadText(name, Examples.text(name), Path.of(""), List.of())
                  .reading()
                  .warnings())
          .as(name)
          .isEmpty();
    }
  }

  @Test
  void anUnknownKeyOrColumnGetsNoFarSuggestion() {
    assertThatThrownBy(() -> load(BASE + "measurements { N = X }"))
        .hasMessageContaining("unknown key 'measurements'; expected one of description");
    assertThatThrownBy(() -> withTable("species = [N], run.until = 1", "patch,x\n0,1"))
        .hasMessageContaining("unknown column 'x'; coordinates are read in pairs");
    List<String> many = IntStream.range(0, 100).mapToObj(i -> "node" + i).toList();
    assertThat(NameSuggestions.unknown("patch", "Skye", many)).endsWith("node23 and 76 more");
  }

  @ParameterizedTest
  @CsvSource({
    "untill,until,true", "brith,birth,true", "x,X,true", "kk,k,true", "neighbors,neighbours,true",
    "a,N,false", "pi,mu,false", "death,birth,false", "area,rate,false", "series,species,false"
  })
  void suggestsOnlyNearNames(String written, String known, boolean near) {
    assertThat(NameSuggestions.unknown("name", written, List.of(known)).contains("did you mean"))
        .isEqualTo(near);
  }

  @Test
  void aFractionalCountPointsToAMethodForDensities() {
    for (String keys :
        List.of(
            "initial.X = 0.5",
            "initial.X = death",
            "interventions = [{ at = 1, set.X = death }]")) {
      assertThatThrownBy(() -> load(BASE + keys)).hasMessageContaining("run.method = ode");
    }
    assertThatThrownBy(() -> withTable(BASE, "patch,X\n0,0.5"))
        .hasMessageContaining("method = ode");
    assertThatThrownBy(() -> load(LOTTERY + "initial.A = 0.5")).hasMessageContaining("= expected");
    assertThatThrownBy(() -> load(BASE + "initial.X = -1")).hasMessageNotContaining("ode");
  }
}
