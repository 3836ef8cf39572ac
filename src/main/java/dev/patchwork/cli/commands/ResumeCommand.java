package dev.patchwork.cli.commands;

import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.ComputeOptions;
import dev.patchwork.cli.options.TimeArgument;
import dev.patchwork.model.InputException;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.study.Trials;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Continue an interrupted run, or extend a finished one.",
    footer = {"  patchwork resume runs/grid", "  patchwork resume runs/grid --until '1000 days'"})
public final class ResumeCommand implements CliCommand {
  @Parameters(paramLabel = "DIR", description = "A run folder.")
  private Path path = Path.of("");

  @Option(names = "--until", paramLabel = "T", description = "A later end time.")
  private @Nullable String until;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override an engine key.")
  private List<String> engineKeys = new ArrayList<>();

  @Mixin private ComputeOptions computing = new ComputeOptions();

  @Override
  public int perform(Terminal terminal) {
    RunFolder folder = RunFolder.open(path);
    if (!engineKeys.stream().allMatch(key -> key.matches("engine\\.[a-z-]+ *[=:] *\\w+"))) {
      throw new InputException(
          "resume can set only engine keys, as in --set engine.patches-per-actor=100");
    }
    Trials trials =
        trials(
            folder,
            Optional.ofNullable(until),
            Stream.concat(engineKeys.stream(), computing.overrides().stream()).toList());
    computing.prepare(trials, terminal);
    return computing
        .launcher()
        .launch(
            trials,
            folder,
            terminal,
            (pools, monitor) -> Resumption.resume(trials, folder, pools, monitor));
  }

  /** What there is to go on with, up to a later end time if one is given. */
  public static Trials trials(RunFolder folder, Optional<String> until, List<String> engineKeys) {
    StoredRun run = StoredRun.of(folder);
    return Resumption.trials(
        run,
        until.stream()
            .mapToDouble(time -> TimeArgument.parse("--until", time, run.outline()))
            .findFirst(),
        engineKeys);
  }
}
