package dev.patchwork.dynamics.lottery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.observation.EventType;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LotteryBlockTest {
  private static final String LANDSCAPE =
      """
      parameters { size = 300, fecundity = 2, loss = 0.3 }
      lottery.territories = size
      lottery.types = [{ name = A, b = fecundity, c = 1, d = loss }, { name = B, b = 1.5, c = 3, d = 0.3 }]
      movement { A = 0.03, B = 0.07 }
      patches = [
        { where = "patch == 0", initial { A = 100, B = 100 } }
        { where = "patch > 2", parameters { size = 500, fecundity = 3 } }
      ]
      interventions = [
        { name = storm, every = 7, where = "patch < 2", keep.A = 0.5, set.loss = "loss * 0.9" }
        { name = weed, when = "B > 150", set.B = 20 }
      ]
      output.events = all
      """;

  static Stream<String> variations() {
    return Stream.of("square, size = [2, 3]", "complete, size = [6]")
        .flatMap(
            space ->
                Stream.of(
                        "run.method = expected",
                        "run.method = mean-field, lottery.propagules = targeted",
                        "run.method = classic",
                        "lottery.juvenile-mortality = true",
                        "lottery.mutation { b { rate = 0.02, step = 0.1 }, c { rate = 0.02, step = 0.1 } }")
                    .map(rest -> "space { lattice = " + space + " }, " + rest));
  }

  @ParameterizedTest
  @MethodSource("variations")
  void noLayoutOrRestartChangesABit(String variation) throws IOException {
    LotteryDriver whole = new LotteryDriver(LANDSCAPE + variation).run(15);
    byte[] halfway = whole.save();
    whole.log();
    byte[] end = whole.run(15).save();
    List<LotteryDriver.Logged> log = whole.log();
    assertThat(whole.fault()).isEmpty();
    for (int size : new int[] {1, 4}) {
      assertThat(
              new LotteryDriver(LANDSCAPE + variation + ", output.events = []", size)
                  .run(30)
                  .save())
          .isEqualTo(end);
      LotteryDriver resumed =
          new LotteryDriver(LANDSCAPE + variation, size).restore(15, halfway).run(15);
      assertThat(resumed.save()).isEqualTo(end);
      assertThat(resumed.log()).isEqualTo(log);
    }
    assertThat(whole.start(0).run(30).save()).isEqualTo(end);
    assertThat(whole.start(1).run(30).save()).isNotEqualTo(end);
  }

  @ParameterizedTest
  @MethodSource("variations")
  void theLogGivesEveryStateAndEveryDepartureArrives(String variation) {
    LotteryDriver driver = new LotteryDriver(LANDSCAPE + variation, 2);
    double[][] counts = IntStream.range(0, 6).mapToObj(driver::counts).toArray(double[][]::new);
    for (int generation = 0; generation < 30; generation++) {
      Set<List<Object>> left = new HashSet<>();
      Set<List<Object>> came = new HashSet<>();
      for (LotteryDriver.Logged e : driver.run(1).log()) {
        e.type().apply(e.amount(), counts[e.patch()], 0);
        if (e.type().kind() == EventType.Kind.DEPARTURE) {
          left.add(List.of(e.patch(), e.neighbour(), e.type().name(), e.amount()));
        } else if (e.type().kind() == EventType.Kind.ARRIVAL) {
          came.add(List.of(e.neighbour(), e.patch(), e.type().name(), e.amount()));
        }
      }
      assertThat(came).isNotEmpty().isEqualTo(left);
      assertThat(IntStream.range(0, 6).mapToObj(driver::counts).toArray(double[][]::new))
          .isDeepEqualTo(counts);
    }
  }

  /** Patch 0 is full and makes 200 propagules, of which 20 go to each of the two others. */
  @ParameterizedTest
  @CsvSource({
    "square, scattered, 400",
    "complete, scattered, 400",
    "square, targeted, 300",
    "complete, targeted, 300"
  })
  void propagulesLandOnTheDestinationsTerritories(String lattice, String propagules, int sites) {
    LotteryDriver driver =
        new LotteryDriver(
            """
            parameters.size = 400, movement.A = 0.1, space.size = [3], run.method = expected
            lottery.territories = size
            lottery.types = [{ name = A, b = 2, c = 1, d = 0.25 }, { name = B, b = 0, c = 1, d = 0 }]
            initial.B = 100
            patches = [{ where = "patch == 0", parameters.size = 100, initial { A = 100, B = 0 } }]
            """
                + "space.lattice = "
                + lattice
                + ", lottery.propagules = "
                + propagules);
    driver.run(1);
    assertThat(driver.counts(0)).containsExactly(75, 0);
    assertThat(driver.counts(2)[0]).isCloseTo(300 * -Math.expm1(-20.0 / sites), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"square, size = [3, 4], boundary = reflecting", "complete, size = [5]"})
  void dispersalBetweenEqualPatchesChangesNothing(String space) {
    String alone =
        """
        lottery.territories = 100, initial { A = 10, B = 5 }, run.method = expected
        lottery.types = [{ name = A, b = 2, c = 1, d = 0.2 }, { name = B, b = 1, c = 4, d = 0.2 }]
        """;
    assertThat(
            new LotteryDriver(
                    alone + "movement { A = 0.25, B = 0.1 }, space { lattice = " + space + " }")
                .run(20)
                .counts(1))
        .containsExactly(new LotteryDriver(alone).run(20).counts(0), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "d = 1.5, 'd of A must be in [0, 1] but is 1.5'",
    "c = 0, c of A must be",
    "b = -1, b of A must be",
    "size = 3, more adults than lottery.territories = 3",
    "size = 99.5, lottery.territories must be a whole number",
    "A = 101, more adults than lottery.territories = 100",
    "m = 0.6, movement.A"
  })
  void anInterventionThatBreaksTheModelIsAFault(String assignment, String message) {
    LotteryDriver driver =
        new LotteryDriver(
            """
            parameters { b = 2, c = 1, d = 0.1, size = 100, m = 0.1 }
            lottery { territories = size, types = [{ name = A, b = b, c = c, d = d }] }
            space { lattice = square, size = [3] }, movement.A = m, initial.A = 50
            """
                + "interventions = [{ name = meddle, at = 2, where = \"patch > 0\", set {"
                + assignment
                + "} }]");
    assertThat(driver.run(1).fault()).isEmpty();
    assertThat(driver.run(1).fault()).contains("meddle", message, "in patch 1 at time 2");
  }
}
