package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.ScenarioOptions;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Space;
import dev.patchwork.results.CsvCells;
import dev.patchwork.run.estimates.SizeEstimate;
import dev.patchwork.run.estimates.WorkForecast;
import dev.patchwork.scenario.ScenarioLoader;
import dev.patchwork.scenario.description.ModelDescription;
import dev.patchwork.study.ResidentStates;
import dev.patchwork.study.Trials;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Validate a scenario, and show the model as understood and what it will need.",
    footer = "  patchwork check grid.conf --set 'space.size=[1000,1000]'")
public final class CheckCommand implements CliCommand {
  @Mixin private ScenarioOptions file = new ScenarioOptions();

  @Option(names = "--all", description = "Write out all that has indices.")
  private boolean all;

  @Option(names = "--links", description = "Print only the links, as CSV with from, to and weight.")
  private boolean links;

  private static void printLinks(Scenario scenario, Terminal terminal) {
    Space space = scenario.space();
    terminal.write("from,to,weight\n");
    for (int patch = 0; patch < space.patches(); patch++) {
      for (int link = 0; link < space.degree(patch); link++) {
        terminal.write(
            CsvCells.line(
                List.of(
                    space.name(patch),
                    space.name(space.neighbour(patch, link)),
                    NumberText.exact(space.weight(patch, link)))));
      }
    }
    terminal.flush();
    if ((scenario.sweep().points() > 1 || scenario.model().hasDraws())
        && scenario.model().landscape().weights().isPresent()) {
      terminal.tell(
          "These are the weights at the first sweep point and for typical draws; --set chooses another.");
    }
    ScenarioLoader.warnings(scenario).forEach(terminal::warn);
  }

  @Override
  public int perform(Terminal terminal) {
    Scenario scenario = file.load(List.of());
    if (links) {
      printLinks(scenario, terminal);
    } else {
      describe(scenario, all, terminal);
    }
    return 0;
  }

  public static void describe(Scenario scenario, boolean all, Terminal terminal) {
    Trials trials = new Trials(scenario);
    List<String> residents = ResidentStates.survey(trials);
    ModelDescription.of(scenario, all).forEach(terminal::print);
    residents.forEach(terminal::print);
    SizeEstimate footprint = SizeEstimate.of(trials);
    boolean open = Double.isInfinite(scenario.until()) && scenario.run().every().isPresent();
    terminal.print("");
    terminal.print("Path: " + trials.path());
    if (footprint.shortfall(scenario).isEmpty()) {
      terminal.flush();
      WorkForecast.describe(trials).forEach(terminal::print);
    }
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
    scenario.reading().remarks().forEach(remark -> terminal.print("Note: " + remark + "."));
    trials.advice().ifPresent(advice -> terminal.print("Hint: " + advice + "."));
    terminal.flush();
    trials.warnings().forEach(terminal::warn);
    footprint.shortfall(scenario).ifPresent(terminal::warn);
  }
}
