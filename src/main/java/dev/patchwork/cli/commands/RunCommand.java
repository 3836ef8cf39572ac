package dev.patchwork.cli.commands;

import com.typesafe.config.ConfigUtil;
import dev.patchwork.cli.FileNameEncoding;
import dev.patchwork.cli.console.Formatting;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.ComputeOptions;
import dev.patchwork.cli.options.ScenarioOptions;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Run a scenario and write a run folder.",
    footer = {
      "  patchwork run scenarios/quick-start.conf",
      "  patchwork run grid.conf --out runs/small --set 'space.size=[4,4]' --seed 7",
      "  patchwork run model.xml --set run.until=50"
    })
public final class RunCommand implements CliCommand {
  @Mixin private ScenarioOptions file = new ScenarioOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run folder (default: runs/<name>, numbered if taken).")
  private @Nullable Path out;

  @Option(names = "--overwrite", description = "Replace the results in a folder that is not empty.")
  private boolean overwrite;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed (default: the scenario's, or a fresh one).")
  private @Nullable Long seed;

  @Option(
      names = "--part",
      paramLabel = "K/N",
      description = "Compute only the Kth of N shares, from 1, for merge to join.")
  private @Nullable String part;

  @Mixin private ComputeOptions computing = new ComputeOptions();

  @Override
  public int perform(Terminal terminal) {
    List<String> overrides = new ArrayList<>(computing.overrides());
    if (seed != null) {
      overrides.add("run.seed=" + seed);
    }
    if (part != null) {
      overrides.add("run.part=" + ConfigUtil.quoteString(part));
    }
    Scenario scenario = file.load(overrides);
    Trials trials = new Trials(scenario);
    List<String> residents = computing.prepare(trials, terminal);
    FileNameEncoding.requireReachable(out == null ? Path.of("runs") : out);
    RunFolder folder =
        out == null
            ? RunFolder.numbered(
                Path.of("runs"),
                scenario.name()
                    + scenario
                        .run()
                        .plan()
                        .part()
                        .map(share -> "-part-" + share.number())
                        .orElse(""))
            : RunFolder.at(out, overwrite);
    FolderManifest.requireNoEditLost(folder, file.path());
    terminal.print(
        Formatting.heading(
            scenario.name(),
            scenario.space().patches(),
            scenario.method().key(),
            scenario.run().seed()));
    residents.forEach(terminal::print);
    trials.advice().ifPresent(advice -> terminal.print("Hint: " + advice + "."));
    return computing
        .launcher()
        .launch(
            trials,
            folder,
            terminal,
            (pools, monitor) -> Experiment.run(trials, folder, pools, monitor));
  }
}
