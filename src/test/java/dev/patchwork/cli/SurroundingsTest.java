package dev.patchwork.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.Results;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pipes and locales that are not as one would wish. */
@Timeout(60)
class SurroundingsTest {
  private static final String DECAY =
      """
      species = [N], initial.N = 9, reactions = [{ equation = "N -> 0", rate = 1 }], run.until = 1
      """;

  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"Broken pipe", "No space left on device"})
  void theFolderIsFinishedThoughTheOutputIsLost(String cause) {
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int next) throws IOException {
            throw new IOException(cause);
          }
        };
    Path run = dir.resolve("run");
    Main.run(
        new String[] {"run", Cli.write(dir, DECAY).toString(), "--out", run.toString()},
        closed,
        OutputStream.nullOutputStream());
    assertThat(Results.open(run).isComplete()).isTrue();
    assertThat(run.resolve("report.html")).exists();
  }

  /** The shell makes and removes the folder, as this Java may be unable to spell it too. */
  @Test
  @Tag("slow")
  void anAsciiLocaleIsNamedAsTheCause() throws Exception {
    ProcessBuilder builder =
        Cli.process(List.of(), "check", "decay.conf")
            .directory(dir.toFile())
            .redirectErrorStream(true);
    builder
        .command()
        .addAll(
            0,
            List.of(
                "bash",
                "-c",
                "d=$'Zo\\303\\253'; mkdir $d; cp *.conf $d/decay.conf; (cd $d; LC_ALL=C \"$@\"); rm -r $d",
                "bash"));
    Cli.write(dir, DECAY);
    assertThat(new String(builder.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .containsAnyOf("set LC_ALL=C.UTF-8", "Expected memory");
  }
}
