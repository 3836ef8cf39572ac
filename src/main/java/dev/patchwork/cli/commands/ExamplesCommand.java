package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.Formatting;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.scenario.Examples;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "List the bundled scenarios, or print one.",
    footer = {"  patchwork examples", "  patchwork examples quick-start > grid.conf"})
public final class ExamplesCommand implements CliCommand {
  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The scenario to print.")
  private @Nullable String name;

  @Override
  public int perform(Terminal terminal) {
    if (name == null) {
      Formatting.table(
              Examples.names().stream().map(n -> List.of(n, Examples.description(n))).toList())
          .forEach(terminal::print);
    } else {
      terminal.write(Examples.text(name));
    }
    return 0;
  }
}
