package dev.patchwork.cli;

import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A scenario file, and changes to it. */
final class ScenarioOptions {
  @Parameters(
      paramLabel = "SCENARIO",
      description = "A scenario file, an SBML model, or a bundled scenario's name.")
  private Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a scenario or engine key, in HOCON syntax. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  Scenario load(List<String> further) {
    return ScenarioLoader.loadFileOrExample(
        file, Stream.concat(overrides.stream(), further.stream()).toList());
  }

  Path path() {
    return file;
  }
}
