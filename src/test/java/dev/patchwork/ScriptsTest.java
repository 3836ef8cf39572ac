package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launchers and the documented SLURM script, with stubs for the programs that they call. */
class ScriptsTest {
  @TempDir Path dir;

  private record Ended(int code, String output) {}

  /** NFS locks only what is open for writing, and Lustre may lock nothing. */
  @ParameterizedTest
  @ValueSource(strings = {"echo >&$1 && touch locked", "echo 'flock: no locks' >&2; exit 71"})
  void theLauncherBuildsWithOrWithoutALock(String flock) throws Exception {
    stub("flock", flock);
    stub("mvn", "echo reached Maven; exit 1");
    Files.createFile(dir.resolve("pom.xml"));
    assertThat(bash(Files.readString(Path.of("patchwork"))).output())
        .contains("reached Maven")
        .doesNotContain("flock");
    assertThat(Files.exists(dir.resolve("locked"))).isEqualTo(flock.contains("locked"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSlurmJobEndsWithTheDriversExitCode(int code) throws Exception {
    String page = Files.readString(Path.of("docs/cluster.md"));
    int start = page.indexOf("#!/bin/bash", page.indexOf("### Workers under SLURM"));
    String script = page.substring(start, page.indexOf("```", start));
    Files.writeString(dir.resolve(".patchwork-password"), "a test's password");
    stub("srun", "sleep 0.1; echo the workers have ended; exit 3");
    stub("java", "exit " + code);
    assertThat(bash(script)).isEqualTo(new Ended(code, "the workers have ended\n"));
    assertThat(script).containsPattern("#SBATCH .*--no-kill").containsPattern("srun .*--no-kill");
  }

  /** With bare line feeds, cmd.exe may miss a label. */
  @Test
  void theWindowsLauncherHasItsSystemsLineEnds() {
    assertThat(Path.of("patchwork.cmd"))
        .content()
        .contains("\r\n")
        .doesNotContainPattern("[^\r]\n");
  }

  private void stub(String name, String body) throws IOException {
    Files.setPosixFilePermissions(
        Files.writeString(dir.resolve(name), "#!/bin/sh\n" + body + "\n"),
        PosixFilePermissions.fromString("rwx------"));
  }

  private Ended bash(String script) throws Exception {
    Path file = Files.writeString(dir.resolve("script"), script);
    ProcessBuilder builder = new ProcessBuilder("bash", file.toString()).directory(dir.toFile());
    builder.environment().put("HOME", dir.toString());
    builder.environment().merge("PATH", dir + ":", (path, stubs) -> stubs + path);
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Ended(process.waitFor(), output);
  }
}
