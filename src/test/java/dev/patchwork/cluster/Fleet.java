package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.results.RunFolder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Drivers and workers around one loopback address, each in a Java process of its own. */
final class Fleet implements AutoCloseable {
  static final String PASSWORD = "a test's password";

  /** Births, deaths and movement of two species. A test adds the space and the run. */
  static final String MODEL =
      """
      parameters { b = 1, m = 0.05 }
      species = [X, Y]
      reactions = [
        { equation = "X -> 2 X", rate = b }
        { equation = "Y -> 2 Y", rate = 1 }
        { equation = "X -> 0", propensity = "X * (X + Y) / 10" }
        { equation = "Y -> 0", propensity = "Y * (X + Y) / 10" }
      ]
      movement { X = m, Y = m }
      initial { X = 5, Y = 5 }
      run.seed = 7
      output.checkpoint-every = 200 ms
      """;

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  final String address;
  final Path out;
  private final Path dir;
  private final List<Process> started = new ArrayList<>();

  /** A process, and the file that takes all that it prints. */
  record Member(Process process, Path log) {
    String said() {
      return Cli.read(log);
    }

    Member awaitSaying(String text) {
      await(() -> said().contains(text));
      return this;
    }

    /** Waits for something that must happen before this process ends. */
    void await(BooleanSupplier condition) {
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (process.isAlive() && System.nanoTime() - deadline < 0 && !condition.getAsBoolean()) {
        LockSupport.parkNanos(10_000_000);
      }
      assertThat(condition.getAsBoolean()).as(said()).isTrue();
    }

    /** What it said, having checked its exit code. */
    String exits(int code) throws InterruptedException {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(said()).isTrue();
      assertThat(process.exitValue()).as(said()).isEqualTo(code);
      return said();
    }

    /** With SIGKILL. */
    void kill() throws InterruptedException {
      process.destroyForcibly().waitFor();
    }
  }

  Fleet(Path dir) throws IOException {
    this.dir = dir;
    out = dir.resolve("out");
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
  }

  Member run(String scenario, int workers, Object... options) throws IOException {
    return runWith(List.of(), scenario, workers, options);
  }

  Member runWith(List<String> javaOptions, String scenario, int workers, Object... options)
      throws IOException {
    return start(
        javaOptions,
        List.of(
            "run",
            Cli.write(dir, scenario),
            "--out",
            out,
            "--listen",
            address,
            "--workers",
            workers),
        options);
  }

  Member resume(int workers, Object... options) throws IOException {
    return start(
        List.of(), List.of("resume", out, "--listen", address, "--workers", workers), options);
  }

  Member worker(Object... options) throws IOException {
    return workerWith(List.of(), options);
  }

  Member workerWith(List<String> javaOptions, Object... options) throws IOException {
    return start(javaOptions, List.of("worker", "--join", address, "--threads", 1), options);
  }

  /** Time-outs that a test does not give are long, so that a loaded machine trips none. */
  Member start(List<String> javaOptions, List<Object> command, Object... options)
      throws IOException {
    List<Object> args = new ArrayList<>(command);
    args.addAll(List.of(options));
    for (String timeout : List.of("--join-timeout", "--failure-timeout")) {
      if (args.contains(address) && !args.contains(timeout)) {
        args.addAll(List.of(timeout, PATIENCE.toSeconds()));
      }
    }
    Path log = Files.createTempFile(dir, "process", ".log");
    ProcessBuilder builder = Cli.process(javaOptions, args.toArray());
    builder.environment().put(ClusterAccess.PASSWORD, PASSWORD);
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    started.add(process);
    return new Member(process, log);
  }

  /** Waits until the driver has written a checkpoint that was not there before. */
  void awaitCheckpoint(Member driver) {
    driver.awaitSaying(" across ");
    awaitNewCheckpoint(driver);
  }

  void awaitNewCheckpoint(Member driver) {
    Set<String> before = checkpoints();
    driver.await(() -> !before.containsAll(checkpoints()));
  }

  /** Runs the scenario in this process too, compares the tables, and returns that run's folder. */
  Path assertSameAsLocal(String scenario, String... tables) {
    Path local =
        Cli.simulate(
            dir, scenario, "engine.patches-per-actor=auto", "output.checkpoint-every=1 hour");
    for (String table : tables) {
      assertThat(out.resolve(table + ".csv")).hasSameBinaryContentAs(local.resolve(table + ".csv"));
    }
    assertThat(RunFolder.open(out).info().events())
        .isEqualTo(RunFolder.open(local).info().events());
    return local;
  }

  @Override
  public void close() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private Set<String> checkpoints() {
    String[] names =
        out.resolve("checkpoints").toFile().list((folder, name) -> name.endsWith(".checkpoint"));
    return names == null ? Set.of() : Set.of(names);
  }
}
