package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.cli.Main;
import dev.patchwork.model.plan.ScenarioSource;
import dev.patchwork.results.RunFolder;
import dev.patchwork.run.Experiment;
import dev.patchwork.run.RunMonitor;
import dev.patchwork.run.scheduling.CoordinatorPoolFactory;
import dev.patchwork.study.Trials;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Runs the command line in this process, as tests use it. */
public record Cli(int code, String out, String err) {

  public static Cli run(Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code = Main.run(Stream.of(args).map(String::valueOf).toArray(String[]::new), out, err);
    return new Cli(
        code, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  /** Runs a scenario's text into a new folder under {@code dir}, whatever comes of it. */
  public static Cli attempt(Path dir, Path out, String scenario, String... settings) {
    List<Object> args = new ArrayList<>(List.of("run", write(dir, scenario), "--out", out));
    Stream.of(settings).forEach(setting -> args.addAll(List.of("--set", setting)));
    return run(args.toArray());
  }

  /** Runs a scenario's text without a report, and returns its new run folder under {@code dir}. */
  public static Path simulate(Path dir, String scenario, String... settings) {
    Trials trials =
        new Trials(
            Layered.load(
                "test", new ScenarioSource(scenario, named(dir, scenario)), List.of(settings)));
    RunFolder folder = RunFolder.numbered(dir, "run");
    Experiment.run(trials, folder, CoordinatorPoolFactory::local, RunMonitor.SILENT);
    return folder.path();
  }

  /** The rows of a table such as "totals". */
  public static List<Row> table(Path folder, String name) {
    try (Stream<Row> rows = Results.open(folder).table(name)) {
      return rows.toList();
    }
  }

  /** The command line in a Java process of its own, for tests that signal or kill it. */
  public static ProcessBuilder process(List<String> javaOptions, Object... args) {
    List<String> command =
        new ArrayList<>(List.of(ClassArchive.JAVA, "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.add(ClassArchive.HOME);
    command.addAll(javaOptions);
    command.addAll(ClassArchive.options());
    command.add(Main.class.getName());
    Stream.of(args).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command);
  }

  public static Path write(Path dir, String scenario) {
    try {
      return Files.writeString(Files.createTempFile(dir, "scenario", ".conf"), scenario);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Standard output, having checked that the command succeeded. */
  public String succeeded() {
    assertThat(code).as(err).isZero();
    return out;
  }

  /** The files in a folder that a scenario names. */
  private static Map<String, byte[]> named(Path dir, String scenario) {
    Map<String, byte[]> files = new HashMap<>();
    for (String name :
        Objects.requireNonNullElse(
            dir.toFile().list((in, file) -> file.contains(".") && scenario.contains(file)),
            new String[0])) {
      if (Files.isRegularFile(dir.resolve(name))) {
        files.put(name, read(dir.resolve(name)).getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }

  /** Cancels a run once so many replicates are finished. */
  public static RunListener cancellingAfter(long replicates) {
    return new RunListener() {
      private boolean enough;

      @Override
      public void progress(RunProgress progress) {
        enough = progress.replicates() >= replicates;
      }

      @Override
      public boolean cancelled() {
        return enough;
      }
    };
  }

  /** Copies a running folder, as a crash would leave it, and then cancels the run. */
  public static RunListener copyingAtFirstCheckpoint(Path running, Path copy) {
    return new RunListener() {
      @Override
      public void progress(RunProgress progress) {
        String[] saved = running.resolve("checkpoints").toFile().list();
        if (saved != null && saved.length > 0 && !cancelled()) {
          try (Stream<Path> files = Files.walk(running)) {
            for (Path file : files.filter(file -> !file.endsWith("lock")).toList()) {
              Files.copy(file, copy.resolve(running.relativize(file)));
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      }

      @Override
      public boolean cancelled() {
        return Files.exists(copy);
      }
    };
  }
}
