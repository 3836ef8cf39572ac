package dev.patchwork.scenario;

import static dev.patchwork.scenario.Scenarios.YEAST;
import static dev.patchwork.scenario.Scenarios.load;
import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.model.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;

class SourceTest {
  @Test
  void loadsAgainAsTheSameModelAndText() {
    Scenario first = load(YEAST, "parameters.r=2*b", "engine.threads=3");
    Scenario again = ScenarioLoader.load("s.conf", first.source(), List.of("engine.threads=3"));
    assertThat(again).usingRecursiveComparison().isEqualTo(first);
    assertThat(again.sweptNames()).containsExactly("p", "cost");
    assertThat(first.source().text())
        .contains("seed = " + first.run().seed())
        .doesNotContain("engine");
  }
}
