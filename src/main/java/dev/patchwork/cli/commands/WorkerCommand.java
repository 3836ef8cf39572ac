package dev.patchwork.cli.commands;

import dev.patchwork.cli.Main;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.cli.options.AccessOptions;
import dev.patchwork.cluster.Endpoint;
import dev.patchwork.cluster.Worker;
import dev.patchwork.files.InputLimits;
import dev.patchwork.run.RunMonitor;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Lend this machine to a run that listens for workers.",
    footer = {
      "  patchwork run sweep.conf --listen localhost:25520 --workers 2",
      "  patchwork worker --join localhost:25520"
    })
public final class WorkerCommand implements CliCommand {
  @Option(
      names = "--join",
      paramLabel = "HOST:PORT",
      required = true,
      description = "The address that the run listens on.")
  private String join = "";

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to lend (default: all cores).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--bind",
      paramLabel = "HOST[:PORT]",
      description = "This worker's own address (default: the one that faces the driver, any port).")
  private @Nullable String bind;

  @Mixin private AccessOptions terms = new AccessOptions();

  @Override
  public int perform(Terminal terminal) {
    RunMonitor monitor =
        new RunMonitor() {
          @Override
          public void notice(String message) {
            terminal.tell(message);
          }

          @Override
          public boolean interrupted() {
            return terminal.interruption().requested();
          }
        };
    terminal.interruption().runStarted();
    Worker.serve(
        terms.new Reading().access(),
        Endpoint.parse("--join", join),
        bind == null ? Optional.empty() : Optional.of(Endpoint.parseHost("--bind", bind)),
        AccessOptions.within("--threads", threads, InputLimits.THREADS),
        monitor);
    return monitor.interrupted() ? Main.INTERRUPTED : 0;
  }
}
