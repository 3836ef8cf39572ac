package dev.patchwork;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Halves the start of the many Javas that tests run, by a class-data archive. Such an archive takes
 * only jars, so the compiled classes are packed into one first.
 */
final class ClassArchive {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Passes on the folder that the build gives the tests in place of the user's. */
  static final String HOME = "-Duser.home=" + System.getProperty("user.home");

  private ClassArchive() {}

  /** The class path and the archive, which are made on first use. */
  static List<String> options() {
    return Lazy.OPTIONS;
  }

  private static final class Lazy {
    static final List<String> OPTIONS = prepare();
  }

  private static List<String> prepare() {
    try {
      Path folder = Files.createTempDirectory("patchwork-tests");
      Path jar = folder.resolve("classes.jar");
      Path archive = folder.resolve("classes.jsa");
      Stream.of(folder, jar, archive).forEach(file -> file.toFile().deleteOnExit());
      Map<Boolean, List<String>> entries =
          Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
              .filter(entry -> !entry.isEmpty())
              .collect(Collectors.partitioningBy(entry -> Files.isDirectory(Path.of(entry))));
      pack(entries.get(true), jar);
      String path = jar + File.pathSeparator + String.join(File.pathSeparator, entries.get(false));
      // A Java runs without an archive that is missing or unfit, only more slowly.
      new ProcessBuilder(
              JAVA,
              HOME,
              "-XX:+UseSerialGC",
              "-XX:TieredStopAtLevel=1",
              "-XX:ArchiveClassesAtExit=" + archive,
              "-cp",
              path,
              ClassArchive.class.getName(),
              folder.toString())
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor();
      return List.of(
          "-Xshare:auto", "-Xlog:cds*=off", "-XX:SharedArchiveFile=" + archive, "-cp", path);
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void pack(List<String> folders, Path jar) throws IOException {
    try (JarOutputStream out =
        new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      for (String folder : folders) {
        try (Stream<Path> files = Files.walk(Path.of(folder))) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            out.putNextEntry(
                new JarEntry(
                    Path.of(folder).relativize(file).toString().replace(File.separatorChar, '/')));
            Files.copy(file, out);
          }
        }
      }
    }
  }

  /** Loads what a run and a driver need. */
  public static void main(String[] args) throws IOException {
    Path scratch = Files.createDirectory(Path.of(args[0], "scratch"));
    Path scenario =
        Cli.write(
            scratch,
            """
            species = [N], initial.N = 9, reactions = [{ equation = "N -> 0", rate = 1 }]
            space.size = [2], movement.N = 1, run { until = 1, every = 1 }
            """);
    Cli.run("run", scenario, "--out", scratch.resolve("local"));
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    Thread worker =
        new Thread(() -> Cli.run("worker", "--join", "127.0.0.1:" + port, "--join-timeout", 20));
    worker.setDaemon(true);
    worker.start();
    Cli.run(
        "run",
        scenario,
        "--out",
        scratch.resolve("driver"),
        "--listen",
        "127.0.0.1:" + port,
        "--workers",
        1,
        "--join-timeout",
        20);
    try (Stream<Path> files = Files.walk(scratch)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
    System.exit(0);
  }
}
