package dev.patchwork.cli;

import dev.patchwork.actors.ActorSupport;
import dev.patchwork.cli.commands.CheckCommand;
import dev.patchwork.cli.commands.CliCommand;
import dev.patchwork.cli.commands.EventsCommand;
import dev.patchwork.cli.commands.ExamplesCommand;
import dev.patchwork.cli.commands.MergeCommand;
import dev.patchwork.cli.commands.ReportCommand;
import dev.patchwork.cli.commands.ResumeCommand;
import dev.patchwork.cli.commands.RunCommand;
import dev.patchwork.cli.commands.TheoryCommand;
import dev.patchwork.cli.commands.WorkerCommand;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.DefaultSettings;
import java.io.OutputStream;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/**
 * The command line. Exit codes: 0 done, 1 the run failed, 2 bad input or usage, 130 interrupted.
 */
@Command(
    name = "patchwork",
    description = "Simulates stochastic populations in space: exact, parallel and reproducible.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExamples:%n",
    footer = {
      "  patchwork examples quick-start > grid.conf",
      "  patchwork check grid.conf",
      "  patchwork run grid.conf --set parameters.cost=0.05 --seed 7",
      "  patchwork events runs/grid --patch 3,4 --to '1 day'"
    })
public final class Main {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  public static final int INTERRUPTED = 130;

  /** Read from the arguments before parsing, as logging must be set up first. */
  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show Akka's messages and stack traces.")
  boolean verbose;

  private Main() {}

  public static void main(String[] args) {
    Logging.configure(List.of(args).contains("--verbose"));
    AkkaWarmUp.prepare(args.length > 1 && List.of("run", "resume").contains(args[0]));
    Terminal terminal = Terminal.system();
    terminal.interruption().listen();
    int code = run(args, terminal);
    terminal.interruption().finished(code);
    System.exit(code);
  }

  /** Runs a command inside this process, and returns its exit code. */
  public static int run(String[] args, OutputStream out, OutputStream err) {
    Logging.configure(false);
    return run(args, new Terminal(out, err, false, false));
  }

  /** Runs a command, and throws whatever goes wrong. */
  static int perform(String[] args, Terminal terminal) {
    CommandLine line = parser(args, terminal);
    CommandLine.ParseResult parsed = line.parseArgs(args);
    int code = 0;
    if (!CommandLine.printHelpIfRequested(parsed)) {
      if (!parsed.hasSubcommand()) {
        terminal.tell(line.getUsageMessage().stripTrailing());
        return BAD_INPUT;
      }
      code = ((CliCommand) parsed.subcommand().commandSpec().userObject()).perform(terminal);
    }
    if (code == 0) {
      terminal.flush();
    }
    return code;
  }

  /** Whether the user is at fault, and not the run. */
  static boolean isBadInput(Throwable failure) {
    return failure instanceof InputException
        || failure instanceof InvalidPathException
        || failure instanceof ParameterException;
  }

  static String explain(Throwable failure) {
    return isBadInput(failure)
        ? String.valueOf(failure.getMessage())
        : ActorSupport.explain(failure);
  }

  private static int run(String[] args, Terminal terminal) {

    try {
      return perform(args, terminal);
    } catch (ParameterException e) {
      terminal.error(String.valueOf(e.getMessage()));
      FileNameEncoding.advice(args, e).ifPresent(terminal::error);
      terminal.tell("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return BAD_INPUT;
    } catch (Terminal.ReaderGone e) {
      return 0;
    } catch (RuntimeException | VirtualMachineError e) {
      terminal.error(explain(e));
      FileNameEncoding.advice(args, e).ifPresent(terminal::error);
      return isBadInput(e) ? BAD_INPUT : FAILED;
    }
  }

  private static CommandLine parser(String[] args, Terminal terminal) {
    Map<String, Supplier<CliCommand>> commands = new LinkedHashMap<>();
    commands.put("run", RunCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("theory", TheoryCommand::new);
    commands.put("events", EventsCommand::new);
    commands.put("resume", ResumeCommand::new);
    commands.put("merge", MergeCommand::new);
    commands.put("report", ReportCommand::new);
    commands.put("examples", ExamplesCommand::new);
    commands.put("worker", WorkerCommand::new);
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("Patchwork " + DefaultSettings.version());
    // Reading a command's annotations takes time, so only the one asked for is read.
    boolean named = args.length > 0 && commands.containsKey(args[0]);
    commands.forEach(
        (name, command) -> {
          if (!named || name.equals(args[0])) {
            line.addSubcommand(name, command.get());
          }
        });
    return line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(terminal.results());
  }
}
