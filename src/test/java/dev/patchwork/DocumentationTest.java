package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.RunSettings;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.scenario.Examples;
import dev.patchwork.scenario.ScenarioLoader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs every bundled scenario and every scenario in the docs, shortened. */
class DocumentationTest {
  @TempDir Path dir;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md"), Path.of("CHANGELOG.md")),
              docs.filter(p -> p.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  static List<Named<String>> scenarios() throws IOException {
    List<Named<String>> scenarios = new ArrayList<>();
    Examples.names().forEach(name -> scenarios.add(Named.of(name, Examples.text(name))));
    for (Path page : pages()) {
      Matcher block = Pattern.compile("(?s)```hocon\n(.*?)```").matcher(Files.readString(page));
      while (block.find()) {
        scenarios.add(Named.of(page.toString(), block.group(1)));
      }
    }
    return scenarios;
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  @Tag("slow")
  void runs(String text) {
    Scenario scenario = ScenarioLoader.load("whole", new ScenarioSource(text, Map.of()), List.of());
    RunSettings run = scenario.run();
    List<String> shorter =
        new ArrayList<>(List.of("run.replicates=" + Math.min(2, run.replicates())));
    shorter.add(
        "run.until="
            + NumberText.exact(
                Double.isFinite(scenario.until()) ? Math.ceil(scenario.until() / 200) : 20));
    for (int axis = 0; axis < scenario.sweptNames().size(); axis++) {
      List<Double> values = scenario.sweep().axes().get(axis).values();
      shorter.add(
          "sweep."
              + scenario.sweptNames().get(axis)
              + "="
              + Stream.of(values.get(0), values.get(values.size() - 1)).distinct().toList());
    }
    Path out = dir.resolve("out");
    Cli.attempt(dir, out, text, shorter.toArray(String[]::new)).succeeded();
    assertThat(Cli.table(out, "totals")).hasSizeGreaterThan(1);
    assertThat(out.resolve("report.html")).isNotEmptyFile();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) throws IOException {
    Matcher link =
        Pattern.compile("]\\(([\\w./-]*)(?:#([\\w-]+))?\\)").matcher(Files.readString(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(DocumentationTest::anchor))
            .contains(link.group(2));
      }
    }
  }

  /** Rows after a blank line are shown as plain text. */
  @ParameterizedTest
  @MethodSource("pages")
  void everyTableHasItsHeading(Path page) throws IOException {
    assertThat(Files.readString(page)).doesNotContainPattern("\n\n\\|.*+\n(?!\\| ?:?-)");
  }

  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-');
  }
}
