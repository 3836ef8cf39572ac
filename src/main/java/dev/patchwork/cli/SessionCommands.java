package dev.patchwork.cli;

import dev.patchwork.cli.commands.CheckCommand;
import dev.patchwork.cli.commands.ResumeCommand;
import dev.patchwork.cli.console.ClosingSummary;
import dev.patchwork.cli.console.Formatting;
import dev.patchwork.cli.console.ProgressDisplay;
import dev.patchwork.cli.console.SessionTerminal;
import dev.patchwork.cli.console.Terminal;
import dev.patchwork.curves.ReferenceCurveCalculator;
import dev.patchwork.model.InputException;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.report.ReportPage;
import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.FolderManifest;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.Resumption;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.scenario.Examples;
import dev.patchwork.session.Request;
import dev.patchwork.session.SentScenario;
import dev.patchwork.session.SentValue;
import dev.patchwork.session.TypedTable;
import dev.patchwork.study.Trials;
import dev.patchwork.theory.Theory;
import dev.patchwork.theory.TheoryOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Does what a package asks for, by the command line's own code. */
final class SessionCommands {
  private final Request request;
  private final SentScenario sent;
  private final SessionTerminal terminal;

  SessionCommands(Request request, SentScenario sent, SessionTerminal terminal) {
    this.request = request;
    this.sent = sent;
    this.terminal = terminal;
  }

  Map<String, Object> perform() {
    return switch (request.text("command")) {
      case "run" -> request.flag("temporary") ? DurableFiles.disposably(this::run) : run();
      case "resume" -> resume();
      case "open" -> open();
      case "check" ->
          Map.of(
              "text", printed(out -> CheckCommand.describe(sent.load(), request.flag("all"), out)));
      case "theory" -> theory();
      case "table" -> table();
      case "events" -> events();
      case "report" -> report();
      case "examples" -> examples();
      default -> throw new InputException("no such command: " + request.text("command"));
    };
  }

  private Map<String, Object> run() {
    Trials trials = new Trials(sent.load());
    prepare(trials);
    RunFolder folder = RunFolder.at(request.path("out"), request.flag("overwrite"));
    if (request.get("scenario") instanceof SentValue.Text) {
      FolderManifest.requireNoEditLost(folder, request.path("scenario"));
    }
    return finished(
        folder, Experiment.run(trials, folder, CoordinatorPoolFactory::local, monitor(trials)));
  }

  private Map<String, Object> resume() {
    RunFolder folder = RunFolder.open(request.path("folder"));
    Trials trials = ResumeCommand.trials(folder, request.optional("until"), sent.overrides());
    prepare(trials);
    return finished(
        folder, Resumption.resume(trials, folder, CoordinatorPoolFactory::local, monitor(trials)));
  }

  private void prepare(Trials trials) {
    Experiment.prepare(trials, true);
    trials.warnings().forEach(terminal::warn);
  }

  private RunMonitor monitor(Trials trials) {
    return new ProgressDisplay(terminal, trials.scenario().timeUnit(), trials.replicates());
  }

  private Map<String, Object> finished(RunFolder folder, RunInfo info) {
    info.warnings().stream().skip(info.startWarnings()).forEach(terminal::warn);
    if (info.status() == RunInfo.Status.COMPLETE) {
      // It is written when it is asked for, and an older one would show other results.
      DurableFiles.delete(folder.file(RunFolder.REPORT));
    }
    return described(StoredRun.of(folder), info.warnings());
  }

  private Map<String, Object> open() {
    StoredRun run = StoredRun.open(request.path("folder")).unedited();
    RunInfo info = run.info();
    List<String> warnings = new ArrayList<>(info.warnings());
    warnings.addAll(run.doubts());
    if (info.status() != RunInfo.Status.COMPLETE) {
      warnings.add(
          "this run is not complete ("
              + info.status().key()
              + (info.error().isEmpty() ? "" : ": " + info.error())
              + "), so its tables stop short");
    }
    warnings.forEach(terminal::warn);
    return described(run, warnings);
  }

  private Map<String, Object> described(StoredRun run, List<String> warnings) {
    RunFolder folder = run.folder();
    RunInfo info = run.info();
    Outline outline = run.outline();
    boolean summarised =
        info.status() == RunInfo.Status.COMPLETE && outline.trials().part() == null;
    return Map.of(
        "folder",
        folder.path().toAbsolutePath().normalize().toString(),
        "identity",
        identity(info),
        "name",
        info.name(),
        "seed",
        Long.toString(info.seed()),
        "status",
        info.status().key(),
        "warnings",
        warnings,
        "tables",
        TypedTable.resultsIn(folder),
        "counts",
        TypedTable.counts(outline),
        "text",
        printed(
            out -> {
              out.print(
                  Formatting.heading(
                          info.name(), outline.places().patches(), info.method(), info.seed())
                      + (info.status() == RunInfo.Status.COMPLETE
                          ? ""
                          : ", " + info.status().key()));
              if (summarised) {
                new ClosingSummary(run, out).print();
              }
            }));
  }

  private static String identity(RunInfo info) {
    return new TreeMap<>(info.inputs()).toString();
  }

  /** Tables are read when they are first used, by when another run may have taken their place. */
  private RunFolder sameFolder() {
    RunFolder folder = RunFolder.open(request.path("folder"));
    if (!identity(StoredRun.of(folder).info()).equals(request.text("identity"))) {
      throw new InputException(
          folder.path()
              + " has been overwritten or extended since this result was made; open it again");
    }
    return folder;
  }

  private Map<String, Object> theory() {
    Scenario scenario = sent.load();
    TheoryOutput findings = Theory.of(scenario, request.optional("critical"));
    Theory.warnings(scenario).forEach(terminal::warn);
    return Map.of(
        "text",
        printed(out -> findings.text().forEach(out::print)),
        "table",
        TypedTable.ofTheory(findings, scenario.sweptNames().size(), request.path("scratch")));
  }

  private Map<String, Object> table() {
    RunFolder folder = sameFolder();
    String name = request.text("name");
    if (!TypedTable.resultsIn(folder).contains(name)) {
      throw new InputException(
          "this run has no table '"
              + name
              + "'; it has "
              + String.join(", ", TypedTable.resultsIn(folder)));
    }
    return typed(folder.file(name + ".csv"), name);
  }

  private Map<String, Object> typed(Path csv, String kind) {
    return Map.of(
        "table",
        TypedTable.ofFile(csv, kind, Set.copyOf(request.texts("counts")), request.path("scratch")));
  }

  /** The command line would take a number for a node's name, where one is so named. */
  private String patch(RunFolder folder) {
    if (!(request.get("patch") instanceof SentValue.Numeral number
        && folder.has(RunFolder.PATCH_NAMES))) {
      return String.join(",", request.texts("patch"));
    }
    try (TableReader names = new TableReader(folder.file(RunFolder.PATCH_NAMES))) {
      while (names.next()) {
        if (names.text(0).equals(number.text())) {
          return names.text(1);
        }
      }
    }
    throw new InputException(
        "there is no patch "
            + number.text()
            + "; patches count from 0, and a name is given as text");
  }

  private Map<String, Object> events() {
    RunFolder folder = sameFolder();
    List<String> args =
        new ArrayList<>(
            List.of(
                "events", folder.path().toString(), "--format=csv", "--patch=" + patch(folder)));
    for (String option : List.of("replicate", "from", "to", "kind", "name")) {
      request.texts(option).forEach(value -> args.add("--" + option + "=" + value));
    }
    if (request.get("point") instanceof SentValue.Keys point) {
      point
          .entries()
          .forEach(
              key -> args.add("--point=" + key.getKey() + "=" + key.getValue().typed("point")));
    } else {
      request.optional("point").ifPresent(number -> args.add("--point=" + number));
    }
    if (request.flag("summary")) {
      args.add("--summary");
    }
    Path csv = Path.of(request.text("scratch") + ".csv");
    try (OutputStream out = Files.newOutputStream(csv)) {
      Main.perform(args.toArray(String[]::new), terminal.printingTo(out));
      return typed(csv, request.flag("summary") ? "event-counts" : "events");
    } catch (IOException e) {
      throw DurableFiles.failure("write", csv, e);
    } finally {
      csv.toFile().delete();
    }
  }

  private Map<String, Object> report() {
    StoredRun run = StoredRun.of(sameFolder());
    Path page = ReportPage.placeFor(run.folder());
    ReportPage.write(
        run, ReferenceCurveCalculator::new, run.doubts(), request.texts("colour"), page);
    return Map.of("path", page.toString());
  }

  private static Map<String, Object> examples() {
    return Map.of(
        "names",
        Examples.names(),
        "descriptions",
        Examples.names().stream().map(Examples::description).toList());
  }

  private String printed(Consumer<Terminal> command) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    Terminal out = terminal.printingTo(text);
    command.accept(out);
    out.flush();
    return text.toString(StandardCharsets.UTF_8).stripTrailing();
  }
}
