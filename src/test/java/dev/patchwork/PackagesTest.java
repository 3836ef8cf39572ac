package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.patchwork.model.plan.DefaultSettings;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Python and R packages' own tests on these classes, where their tools are installed. */
class PackagesTest {
  @TempDir static Path dir;

  /** The real jar is built after the tests, so this one only points at the classes. */
  @BeforeAll
  static void writeJar() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().put(Attributes.Name.MAIN_CLASS, "dev.patchwork.cli.Main");
    manifest
        .getMainAttributes()
        .put(
            Attributes.Name.CLASS_PATH,
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(dir.resolve("classes.jar")), manifest).close();
  }

  @Test
  void python() {
    Optional<String> python =
        Stream.of("python3", "/usr/bin/python3")
            .filter(name -> run(name, "-c", "import matplotlib, pandas, pytest, scipy").code == 0)
            .findFirst();
    require(python.isPresent(), "Python", "python3 with pytest, pandas, SciPy and Matplotlib");
    run(python.orElseThrow(), "-m", "pytest", "-q", "-p", "no:cacheprovider", "src/test/python")
        .succeeded();
  }

  @Test
  void r() throws IOException {
    require(
        run("Rscript", "-e", "library(testthat); library(jsonlite); library(processx)").code == 0,
        "R",
        "R with testthat, jsonlite and processx");
    run(
            "R",
            "CMD",
            "INSTALL",
            "--no-configure",
            "-l",
            Files.createDirectory(dir.resolve("library")).toString(),
            "src/main/r")
        .succeeded();
    run(
            "Rscript",
            "-e",
            "testthat::test_dir('src/test/r', reporter = 'check', stop_on_failure = TRUE)")
        .succeeded();
  }

  @Test
  void thePackagesHaveTheEnginesVersion() {
    assertThat(Path.of("src/main/python/pyproject.toml"))
        .content()
        .contains("version = \"" + DefaultSettings.version() + "\"");
    assertThat(Path.of("src/main/r/DESCRIPTION"))
        .content()
        .contains("Version: " + DefaultSettings.version() + "\n");
  }

  private static void require(boolean present, String language, String tools) {
    String message = "Skipped the " + language + " package's tests, which need " + tools + ".";
    assertThat(present || System.getenv("CI") == null).as(message).isTrue();
    if (!present) {
      System.out.println(message);
    }
    assumeTrue(present, message);
  }

  private record Ended(int code, String output) {
    void succeeded() {
      assertThat(code).as(output).isZero();
    }
  }

  private static Ended run(String... command) {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder
        .environment()
        .putAll(
            Map.of(
                "PATCHWORK_JAR",
                dir.resolve("classes.jar").toString(),
                "JAVA_HOME",
                System.getProperty("java.home"),
                "JAVA_OPTS",
                "-XX:+UseSerialGC -XX:TieredStopAtLevel=1",
                "PYTHONPATH",
                Path.of("src/main/python").toAbsolutePath().toString(),
                "PYTHONDONTWRITEBYTECODE",
                "1",
                "R_LIBS",
                dir.resolve("library").toString()));
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Ended(process.onExit().join().exitValue(), output);
    } catch (IOException e) {
      return new Ended(-1, e.toString());
    }
  }
}
