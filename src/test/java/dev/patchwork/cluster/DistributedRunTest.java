package dev.patchwork.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.cluster.Fleet.Member;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs on workers give the bytes of a local run, whoever dies on the way. */
class DistributedRunTest {
  private static final Object[] WATCHFUL = {"--failure-timeout", 5};

  @TempDir Path dir;

  @Test
  @Tag("slow")
  void aSweepOutlivesAKilledWorker() throws Exception {
    String scenario =
        Fleet.MODEL
            + """
            space { lattice = square, size = [4, 4] }
            sweep.b = [0.9, 1, 1.1]
            outcomes = [{ name = lost, when = "X == 0" }]
            run { until = 100, every = 20, replicates = 100 }
            """;
    try (Fleet fleet = new Fleet(dir)) {
      Member survivor = fleet.worker();
      Member victim = fleet.worker().awaitSaying("looking for a driver");
      Member driver = fleet.run(scenario, 2, WATCHFUL).awaitSaying("handed to 2 workers");
      fleet.awaitNewCheckpoint(driver);
      victim.kill();
      assertThat(driver.exits(0)).contains("is gone", "handed to 1 worker");
      survivor.exits(0);
      fleet.assertSameAsLocal(scenario, "totals", "summary", "outcomes", "patches");
    }
  }

  @Test
  @Tag("slow")
  void anExactGridIsCutAgainAfterAWorkerIsKilled() throws Exception {
    String scenario =
        Fleet.MODEL
            + """
            series.rain { file = "rain.csv", repeat = 3 }
            environment { species = [wet], reactions = [{ equation = "0 -> wet", rate = 0.5 }] }
            draws.luck = "uniform(0.9, 1.1)"
            movement.X = "luck * m * rain / (1 + wet)"
            space { lattice = square, size = [30, 30] }
            engine.patches-per-actor = 1
            output.events = [0, 450, 899]
            run { until = 8, every = 0.5 }
            """;
    Files.writeString(dir.resolve("rain.csv"), "time,mm\n0,1\n1,2\n2,0.5\n");
    try (Fleet fleet = new Fleet(dir)) {
      Member driver = fleet.run(scenario, 3, WATCHFUL);
      List<Member> workers = List.of(fleet.worker(), fleet.worker(), fleet.worker());
      fleet.awaitCheckpoint(driver);
      workers.get(0).kill();
      assertThat(driver.exits(0))
          .containsSubsequence("across 3 workers", "is gone", "across 2 workers");
      workers.get(1).exits(0);
      workers.get(2).exits(0);
      Path local = fleet.assertSameAsLocal(scenario, "totals", "patches", "environment");
      assertThat(Cli.run("events", fleet.out, "--patch", 450, "--format", "csv").succeeded())
          .contains("arrival")
          .isEqualTo(Cli.run("events", local, "--patch", 450, "--format", "csv").succeeded());
    }
  }

  @Test
  @Tag("slow")
  void aSplitGridOutlivesAnInterruptionAKilledDriverAndAKilledWorker() throws Exception {
    String scenario =
        Fleet.MODEL
            + """
            space { lattice = square, size = [100, 100] }
            run { until = 100, every = 10, method = split, window = 1 }
            """;
    try (Fleet fleet = new Fleet(dir)) {
      Member driver = fleet.run(scenario, 2);
      List<Member> workers = List.of(fleet.worker(), fleet.worker());
      fleet.awaitCheckpoint(driver);
      driver.process().destroy();
      driver.exits(130);
      assertThat(RunFolder.open(fleet.out).info().status()).isEqualTo(RunInfo.Status.INTERRUPTED);
      for (Member worker : workers) {
        worker.exits(0);
      }

      driver = fleet.resume(1);
      Member orphan = fleet.worker(WATCHFUL);
      fleet.awaitNewCheckpoint(driver.awaitSaying("handed to 1 worker"));
      driver.kill();

      // The orphan is still there, and must not mistake the new driver for its own.
      driver = fleet.resume(2, WATCHFUL);
      workers = List.of(fleet.worker(), fleet.worker());
      fleet.awaitCheckpoint(driver);
      workers.get(0).kill();
      assertThat(orphan.exits(1)).contains("no longer answers");
      assertThat(driver.exits(0)).contains("is gone");
      workers.get(1).exits(0);
      fleet.assertSameAsLocal(scenario, "totals", "patches");
    }
  }

  @Test
  @Tag("slow")
  void aBorderLargerThanAFrameArrivesWhole() throws Exception {
    String scenario =
        Fleet.MODEL
            + """
            parameters.m = 15
            initial { X = 20, Y = 20 }
            space { lattice = square, size = [56, 56, 56] }
            engine.patches-per-actor = 87808
            output.patches-every = never
            run { until = 0.02, method = split, window = 0.01 }
            """;
    try (Fleet fleet = new Fleet(dir)) {
      Member driver = fleet.run(scenario, 2);
      Member talkative = fleet.worker("--verbose");
      fleet.worker();
      assertThat(driver.exits(0)).contains("across 2 workers");
      MatchResult toPeer =
          Pattern.compile("Sent (\\d+) bytes in \\d+ packets to (\\S+)")
              .matcher(talkative.exits(0))
              .results()
              .filter(sent -> !sent.group(2).equals(fleet.address))
              .findAny()
              .orElseThrow();
      assertThat(Long.parseLong(toPeer.group(1))).as("two borders").isGreaterThan(2 * (256 << 10));
      fleet.assertSameAsLocal(scenario, "totals");
    }
  }

  @Test
  @Tag("slow")
  void neighboursAndTransfersCrossWorkers() throws Exception {
    String scenario =
        """
   species = [A, B], initial { A = 2, B = 1 }, space.size = [22, 22], transfers = "moves.csv"
   reactions = [
     { equation = "A -> A + A'", rate = "0.5 / (1 + A' + B')" }, { equation = "A -> 0", rate = 1 }
     { equation = "B -> B + B'", rate = "1 / (1 + A' + B')" }, { equation = "B -> 0", rate = "0.1 * neighbours(A)" }
   ]
   engine.patches-per-actor = 242
   run { until = 0.2, every = 0.05, seed = 1 }
   """;
    Files.writeString(
        dir.resolve("moves.csv"), "time,from,to,species,share\n0.03,0,483,A,0.5\n0.15,400,1,A,1\n");
    try (Fleet fleet = new Fleet(dir)) {
      Member driver = fleet.run(scenario, 2);
      List<Member> workers = List.of(fleet.worker(), fleet.worker());
      assertThat(driver.exits(0)).contains("across 2 workers");
      for (Member worker : workers) {
        worker.exits(0);
      }
      fleet.assertSameAsLocal(scenario, "totals", "patches");
    }
  }
}
