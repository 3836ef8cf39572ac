package dev.patchwork.cli;

import dev.patchwork.experiment.MethodCatalogue;
import dev.patchwork.experiment.ResidentStates;
import dev.patchwork.experiment.SizeEstimate;
import dev.patchwork.experiment.Trials;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.ModelDescription;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Validate a scenario, and show the model as understood and what it will need.",
    footer = "  patchwork check grid.conf --set 'space.size=[1000,1000]'")
final class CheckCommand implements CliCommand {
  @Mixin private ScenarioOptions file = new ScenarioOptions();

  @Option(names = "--all", description = "Write out all that has indices.")
  private boolean all;

  @Override
  public int perform(Terminal terminal) {
    Scenario scenario = file.load(List.of());
    Trials trials = new Trials(scenario);
    List<String> residents = ResidentStates.survey(trials);
    ModelDescription.of(scenario, all).forEach(terminal::print);
    residents.forEach(terminal::print);
    SizeEstimate footprint = SizeEstimate.of(trials);
    boolean open = Double.isInfinite(scenario.run().until()) && scenario.run().every().isPresent();
    terminal.print("");
    terminal.print("Path: " + trials.path());
    terminal.print("Expected memory: about " + SizeEstimate.size(footprint.memory()));
    terminal.print(
        "Expected output: "
            + (open ? "at least " : "about ")
            + SizeEstimate.size(footprint.tables())
            + " of tables");
    if (scenario.output().events().length > 0) {
      boolean known = footprint.eventLog() > 0 && Double.isFinite(footprint.eventLog());
      terminal.print(
          "Expected event log: "
              + (known
                  ? "about " + SizeEstimate.size(footprint.eventLog()) + " at the starting rates"
                  : "about 9 bytes an event"));
    }
    trials.advice().ifPresent(advice -> terminal.print("Hint: " + advice + "."));
    terminal.flush();
    MethodCatalogue.warnings(trials).forEach(terminal::warn);
    footprint.shortfall(scenario).ifPresent(terminal::warn);
    return 0;
  }
}
