package dev.patchwork.cli.options;

import dev.patchwork.model.plan.Scenario;
import dev.patchwork.scenario.ScenarioLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A scenario file, and changes to it. */
public final class ScenarioOptions {
  @Parameters(
      paramLabel = "SCENARIO",
      description = "A scenario file, an SBML model, or a bundled scenario's name.")
  private Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a scenario or engine key, in HOCON syntax. May be repeated.")
  private List<String> overrides = new ArrayList<>();

  public Scenario load(List<String> further) {
    return ScenarioLoader.loadFileOrExample(
        file, Stream.concat(overrides.stream(), further.stream()).toList());
  }

  public Path path() {
    return file;
  }
}
