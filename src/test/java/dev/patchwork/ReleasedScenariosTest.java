package dev.patchwork;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.patchwork.scenario.Examples;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The scenarios of the first release give the tables that it gave, at seed 1 and shortened. Two
 * things were corrected since: an invasion's theory, and the integrator of ode, whose results agree
 * within its tolerance. Summaries and runs under split have changed more, and are left out.
 */
class ReleasedScenariosTest {
  @TempDir Path dir;

  static Stream<List<String[]>> scenarios() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/format-1/released-scenarios.csv"))
        .stream()
        .skip(1)
        .map(line -> line.split(","))
        .filter(
            row ->
                !List.of("quick-start", "fig4-grid").contains(row[0])
                    && !row[2].equals("summary.csv"))
        .collect(Collectors.groupingBy(row -> row[0], TreeMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("scenarios")
  void itsTablesKeepTheirBytes(List<String[]> tables) throws IOException {
    Path run = Cli.simulate(dir, Examples.text(tables.get(0)[0]), "run.seed=1", tables.get(0)[1]);
    for (String[] table : tables) {
      String text = Cli.read(run.resolve(table[2]));
      if (table[3].contains(".")) {
        assertThat(Double.parseDouble(text.strip().replaceAll("(?s).*,", "")))
            .isCloseTo(Double.parseDouble(table[3]), withinPercentage(1e-6));
        continue;
      }
      CRC32 crc = new CRC32();
      crc.update(
          (table[2].equals("invasion.csv") ? text.replaceAll(",[^,\n]*\n", "\n") : text)
              .getBytes(StandardCharsets.ISO_8859_1));
      assertThat(crc.getValue())
          .as("%s of %s", table[2], table[0])
          .isEqualTo(Long.parseLong(table[3]));
    }
  }
}
