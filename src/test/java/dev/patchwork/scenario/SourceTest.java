package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.BASE;
import static dev.patchwork.scenario.Scenarios.YEAST;
import static dev.patchwork.scenario.Scenarios.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.model.plan.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceTest {
  @TempDir Path folder;

  @Test
  void loadsAgainAsTheSameModelAndText() {
    Scenario first = load(YEAST, "parameters.r=2*b", "engine.threads=3");
    Scenario again = ScenarioLoader.load("s.conf", first.source(), List.of("engine.threads=3"));
    assertThat(again)
        .usingRecursiveComparison()
        .ignoringFields("reading.seedDrawn")
        .isEqualTo(first);
    assertThat(first.source().text())
        .contains("seed = " + first.run().seed())
        .doesNotContain("engine");
  }

  @Test
  void drawsAFreshSeedWhenNoneIsGiven() {
    assertThat(load(YEAST).run().seed())
        .isBetween(0L, 1L << 53)
        .isNotEqualTo(load(YEAST).run().seed());
    assertThat(load(YEAST, "run.seed=9223372036854775807").run().seed()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void keepsSweepAxesInTheOrderWritten() {
    assertThat(load(YEAST).sweptNames()).containsExactly("p", "cost");
    assertThat(load(YEAST, "sweep.area=[1,2]", "sweep.p=[1e-5]").sweptNames())
        .containsExactly("p", "cost", "area");
    String oneLine = "parameters { a = 1, z = 1 }, sweep { z = [1], death = [1], a = [2] }";
    assertThat(load(BASE + oneLine).sweptNames()).containsExactly("z", "death", "a");
  }

  @Test
  void settingAParameterTakesItOutOfTheSweep() {
    assertThat(load(YEAST, "parameters.cost=0.05").sweptNames()).containsExactly("p");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null", "true", "trueish", "include", "1e999", "007", "a\\nb", "${x}", "", "-", "é #"
      })
  void awkwardTextSurvives(String text) {
    Scenario first = load(BASE + "description = \"" + text + "\"");
    assertThat(load(first.source().text()).description()).isEqualTo(text.replace("\\n", "\n"));
  }

  @Test
  void storesFilesUnderPlainNamesFoundBesideWhatNamesThem() throws IOException {
    Files.createDirectories(folder.resolve("models"));
    Files.writeString(folder.resolve("models/totals.csv"), "from,to\na,b\n");
    Files.writeString(folder.resolve("models/m.conf"), BASE + "space.edges = totals.csv");
    Files.writeString(folder.resolve("totals.csv"), "patch,X\nb,5\n");
    Files.writeString(
        folder.resolve("s.conf"), "include \"models/m.conf\"\nspace.table = totals.csv");
    Scenario first = ScenarioLoader.load(folder.resolve("s.conf"), List.of());
    assertThat(first.source().files()).containsOnlyKeys("edges.csv", "table.csv");

    Path run = Files.createDirectory(folder.resolve("run"));
    for (Map.Entry<String, byte[]> file : first.source().files().entrySet()) {
      Files.write(run.resolve(file.getKey()), file.getValue());
    }
    Files.writeString(run.resolve("s.conf"), first.source().text());
    Scenario again = ScenarioLoader.load(run.resolve("s.conf"), List.of());
    assertThat(again)
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(first);
    assertThat(Scenarios.start(again, 1)[0]).isEqualTo(5);
  }

  @Test
  void bundledScenariosLoadWithoutAnyOtherFile() {
    assertThat(Examples.names()).contains("serial-dilution", "boom-and-bust", "islands");
    for (String name : Examples.names()) {
      assertThat(load(Examples.text(name)).description())
          .isNotBlank()
          .isEqualTo(Examples.description(name));
    }
    assertThatThrownBy(() -> Examples.text("ilands"))
        .hasMessageContaining("did you mean 'islands'");
  }
}
