package dev.patchwork.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.PatchEvent;
import dev.patchwork.Results;
import dev.patchwork.results.RunFolder;
import dev.patchwork.scenario.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTest {
  private static final String GRID =
      Examples.text("quick-start")
          + """
      space.size = [3, 4], initial { X = 40, Y = 19, Q = 2 }, run { until = 20000, every = 2500 }
      interventions = [{ name = "=flood", at = 7000, keep.X = 0.5 }], output.patches-every = 2500
      """;

  @TempDir Path dir;

  private static String events(Path run, int patch, Object... options) {
    return Cli.run(
            Stream.concat(
                    Stream.of("events", run, "--patch", patch, "--format", "csv"),
                    Stream.of(options))
                .toArray())
        .succeeded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split"})
  void aLogGivesEverySampledStateAndEveryDepartureArrives(String method) {
    Path run =
        Cli.simulate(
            dir, GRID, "run.method=" + method, "output.events=all", "engine.patches-per-actor=5");
    List<String> departures = new ArrayList<>();
    List<String> arrivals = new ArrayList<>();
    for (int patch = 0; patch < 12; patch++) {
      String own = "" + patch;
      NavigableMap<Double, List<Double>> states =
          new TreeMap<>(Map.of(0.0, List.of(40.0, 19.0, 2.0)));
      try (Stream<PatchEvent> events = Results.open(run).events(patch)) {
        for (PatchEvent e : events.toList()) {
          states.put(e.time(), List.of(e.count("X"), e.count("Y"), e.count("Q")));
          if (e.kind().equals("departure")) {
            departures.add(e.time() + e.name() + own + ">" + e.neighbour().orElseThrow());
          } else if (e.kind().equals("arrival")) {
            arrivals.add(e.time() + e.name() + e.neighbour().orElseThrow() + ">" + own);
          }
        }
      }
      assertThat(Cli.table(run, "patches").stream().filter(row -> row.text("patch").equals(own)))
          .hasSize(9)
          .allMatch(
              row ->
                  states
                      .floorEntry(row.number("time"))
                      .getValue()
                      .equals(List.of(row.number("X"), row.number("Y"), row.number("Q"))));
    }
    assertThat(departures.stream().sorted().toList())
        .hasSizeGreaterThan(1000)
        .isEqualTo(arrivals.stream().sorted().toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"exact", "split"})
  @Tag("slow")
  void logsOfSeveralSegmentsAreTheSameBytesInEveryLayoutAndAsReplayed(String method) {
    String scenario =
        GRID
            + "run { until = 8e6, every = 5e5, method = "
            + method
            + " }, output.patches-every = never";
    Path whole =
        Cli.simulate(
            dir, scenario, "output.events=all", "engine={threads=1, patches-per-actor=12}");
    Path parts =
        Cli.simulate(dir, scenario, "output.events=all", "engine={threads=2, patches-per-actor=6}");
    assertThat(whole.resolve("events.log").toFile().length()).isGreaterThan(4 << 20);
    assertThat(Cli.read(parts.resolve("events.log")).equals(Cli.read(whole.resolve("events.log"))))
        .isTrue();
    Path unrecorded = Cli.simulate(dir, scenario, "run.until=7.2e6");
    Cli.run("resume", unrecorded, "--until", 8e6).succeeded();
    assertThat(
            RunFolder.open(unrecorded)
                .checkpoints()
                .before(0, 0, 7.5e6, warning -> {})
                .orElseThrow()
                .time())
        .isEqualTo(7.2e6);
    assertThat(events(unrecorded, 7, "--from", 7.5e6, "--to", 7.6e6))
        .hasSizeGreaterThan(10_000)
        .isEqualTo(events(whole, 7, "--from", 7.5e6, "--to", 7.6e6));
  }

  @Test
  void filtersAndFormats() {
    Path run =
        Cli.simulate(dir, GRID, "output.events=[6]", "sweep.cost=[0, 0.02]", "run.replicates=2");
    String chosen = events(run, 6, "--point", "cost=2e-2", "--replicate", 1);
    assertThat(chosen)
        .startsWith("time,patch,kind,name,neighbour,X,Y,Q\n")
        .contains("\n7000,6,intervention,'=flood,,")
        .isEqualTo(events(run, 6, "--point", 1, "--replicate", 1, "--replay"))
        .isNotEqualTo(events(run, 6, "--point", 1));
    assertThat(events(run, 6, "--kind", "arrival", "--name", "Y", "--to", "1 hour").lines().skip(1))
        .isNotEmpty()
        .allMatch(line -> line.matches("(500|1500|2500|3500),6,arrival,Y,.*"));
    assertThat(
            Cli.run("events", run, "--patch", "1,2", "--format", "jsonl", "--kind", "intervention")
                .succeeded())
        .startsWith(
            "{\"time\":7000,\"patch\":6,\"kind\":\"intervention\",\"name\":\"=flood\",\"neighbour\":null,\"X\":");
    long decays = events(run, 6, "--name", "decay").lines().count() - 1;
    assertThat(events(run, 6, "--summary"))
        .contains("\nreaction,decay,," + decays + "\n", "\ndeparture,X,7,", "\narrival,X,7,");
    for (String bad :
        List.of("--name=decai", "--kind=birth", "--replicate=2", "--point=cost=1", "--from=soon")) {
      assertThat(Cli.run("events", run, "--patch", 6, bad).code()).as(bad).isEqualTo(2);
    }
    assertThat(Cli.run("events", run, "--patch", "3,0").err()).contains("outside");
  }

  @Test
  void aReplayThatDiffersPrintsNothing() throws IOException {
    Path run = Cli.simulate(dir, GRID);
    Files.writeString(
        run.resolve("totals.csv"),
        Cli.read(run.resolve("totals.csv")).replace("\n0,17500,", "\n0,17500,1"));
    Cli cli = Cli.run("events", run, "--patch", 0);
    assertThat(List.of(cli.code(), cli.out())).containsExactly(1, "");
    assertThat(cli.err()).contains("differs", "17500");
  }

  @Test
  void damageToALogIsFoundOrHarmless() throws IOException {
    Path run = Cli.simulate(dir, GRID, "output.events=[2]", "run.replicates=2");
    Path log = run.resolve("events.log");
    byte[] sound = Files.readAllBytes(log);
    List<String> histories = List.of(events(run, 2), events(run, 2, "--replicate", 1));
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 40; trial++) {
      int at = trial < 20 ? 3 * trial : random.nextInt(sound.length);
      byte[] bytes = Arrays.copyOf(sound, trial % 4 == 3 ? at : sound.length);
      if (at < bytes.length) {
        bytes[at] ^= 16;
      }
      Files.write(log, bytes);
      int refusals = 0;
      for (int replicate = 0; replicate < 2; replicate++) {
        Cli cli = Cli.run("events", run, "--patch", 2, "--format", "csv", "--replicate", replicate);
        assertThat(histories.get(replicate)).startsWith(cli.out());
        assertThat(
                cli.code() == 0
                    ? cli.out().equals(histories.get(replicate))
                    : cli.err().contains("events.log"))
            .isTrue();
        refusals += cli.code() == 0 ? 0 : 1;
      }
      assertThat(refusals).isPositive();
    }
  }
}
