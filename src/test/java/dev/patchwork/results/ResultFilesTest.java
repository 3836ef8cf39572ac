package dev.patchwork.results;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.observation.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFilesTest {
  @TempDir Path dir;

  @Test
  void checkpointsStayFewAndSpreadOverTheRun() {
    Checkpoints checkpoints = new RunFolder(dir).checkpoints();
    for (int time = 1; time <= 100; time++) {
      Optional<Snapshot> snapshot = Optional.of(new Snapshot(time, 0, List.of()));
      checkpoints.add(
          new Checkpoint(
              100,
              0,
              0,
              0,
              0,
              new double[0],
              Map.of(),
              new byte[0],
              false,
              snapshot,
              WarningState.NONE));
    }
    assertThat(dir.resolve("checkpoints").toFile().list()).hasSize(8);
    assertThat(checkpoints.latest().orElseThrow().snapshot().orElseThrow().time()).isEqualTo(100);
    for (int time = 1; time <= 100; time++) {
      double nearest =
          checkpoints.before(0, 0, time, warning -> {}).map(Snapshot::time).orElse(0.0);
      assertThat(time - nearest).isBetween(1.0, 25.0);
    }
  }

  @Test
  void anyTextAndNumberComeBackFromATableWhoseLastRowIsTorn() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    String alphabet = "=+-@,;\" \n\r\tβa1";
    List<String> texts = new ArrayList<>();
    List<Double> numbers = new ArrayList<>();
    Path file = dir.resolve("table.csv");
    try (TableWriter table = new TableWriter(file, List.of("text", "number"), FileMark.EMPTY)) {
      for (int row = 0; row < 5000; row++) {
        texts.add(
            random
                .ints(random.nextInt(6), 0, alphabet.length())
                .mapToObj(i -> "" + alphabet.charAt(i))
                .collect(Collectors.joining()));
        numbers.add(
            row % 2 == 0
                ? Double.longBitsToDouble(random.nextLong())
                : random.nextLong() >> random.nextInt(64));
        table.text(texts.get(row)).number(numbers.get(row)).endRow();
      }
    }
    Files.writeString(file, "torn,12", StandardOpenOption.APPEND);
    try (TableReader table = new TableReader(file)) {
      for (int row = 0; row < texts.size(); row++) {
        assertThat(table.next()).isTrue();
        assertThat(table.row()).doesNotMatch("(?s)\"? *[=+@-].*");
        assertThat(List.of(table.text(0), table.number(1)))
            .containsExactly(texts.get(row), numbers.get(row));
      }
      assertThat(table.next()).isFalse();
    }
  }
}
