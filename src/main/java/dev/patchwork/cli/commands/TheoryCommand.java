package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.ScenarioOptions;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.CsvCells;
import dev.patchwork.theory.Theory;
import dev.patchwork.theory.TheoryOutput;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Give the analytical predictions for a scenario.",
    footer = {
      "  patchwork theory invasion.conf --critical cost",
      "  patchwork theory sweep.conf --format csv > theory.csv"
    })
public final class TheoryCommand implements CliCommand {
  @Mixin private ScenarioOptions file = new ScenarioOptions();

  @Option(
      names = "--critical",
      paramLabel = "PARAMETER",
      description = "Find the value at which the ranking of the types flips.")
  private @Nullable String critical;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (default) or csv.")
  private Format format = Format.TABLE;

  enum Format {
    TABLE,
    CSV
  }

  @Override
  public int perform(Terminal terminal) {
    Scenario scenario = file.load(List.of());
    TheoryOutput findings = Theory.of(scenario, Optional.ofNullable(critical));
    Theory.warnings(scenario).forEach(terminal::warn);
    if (format == Format.CSV) {
      terminal.write(CsvCells.line(findings.header()));
      findings.rows().forEach(row -> terminal.write(CsvCells.line(row)));
    } else {
      findings.text().forEach(terminal::print);
    }
    return 0;
  }
}
