package dev.patchwork.cli;

import dev.patchwork.experiment.Footprint;
import dev.patchwork.experiment.Methods;
import dev.patchwork.experiment.Residents;
import dev.patchwork.experiment.Trials;
import dev.patchwork.model.Scenario;
import dev.patchwork.scenario.Description;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Validate a scenario, and show the model as understood and what it will need.",
    footer = "  patchwork check grid.conf --set 'space.size=[1000,1000]'")
final class CheckCommand implements Action {
  @Mixin private ScenarioOptions file = new ScenarioOptions();

  @Override
  public int perform(Terminal terminal) {
    Scenario scenario = file.load(List.of());
    Trials trials = new Trials(scenario);
    List<String> residents = Residents.survey(trials);
    Description.of(scenario).forEach(terminal::print);
    residents.forEach(terminal::print);
    Footprint footprint = Footprint.of(trials);
    boolean open = Double.isInfinite(scenario.run().until()) && scenario.run().every().isPresent();
    terminal.print("");
    terminal.print("Expected memory: about " + Footprint.size(footprint.memory()));
    terminal.print(
        "Expected output: "
            + (open ? "at least " : "about ")
            + Footprint.size(footprint.tables())
            + " of tables");
    if (scenario.output().events().length > 0) {
      boolean known = footprint.eventLog() > 0 && Double.isFinite(footprint.eventLog());
      terminal.print(
          "Expected event log: "
              + (known
                  ? "about " + Footprint.size(footprint.eventLog()) + " at the starting rates"
                  : "about 9 bytes an event"));
    }
    terminal.flush();
    Methods.warnings(trials).forEach(terminal::warn);
    footprint.shortfall(scenario).ifPresent(terminal::warn);
    return 0;
  }
}
