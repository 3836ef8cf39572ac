package dev.patchwork.dynamics.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.expression.RandomFormulas;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Vector lanes give the scalar path's bytes. {@code -Dlanes.cases=500} tries more models. */
class LanesTest {
  private static final String RATE = "0.02 * A + if(%1$s > 0 && %1$s < 9, %1$s, 0.3)";

  @TempDir Path dir;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("lanes.cases", 8));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void patchesUnderSplit(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<String> extras =
        List.of(
            "movement { A = 0.3, B = 0.1 }, output.events = [1]",
            "movement { A = \"0.4 * B / (1 + B)\", B = 0.2 }, space.boundary = reflecting",
            "movement { A = 0.2, C = 0.4 }, patches = [{ where = \"patch < 3\", initial.C = 900 }]",
            "movement { A = 0.5 }, outcomes = [{ name = many, when = \"B > 250\" }]");
    assertSameBytes(
        // A when that sets a parameter, or few individuals, would take exact steps.
        model(random).replace(", set.k = \"k / 2 + 0.2\"", "").replace("A = 6,", "A = 60,")
            + extras.get(seed % extras.size()),
        "space { lattice = square, size = [" + random.nextInt(2, 10) + ", 9] }",
        "run { method = split, tolerance = 0.3, until = 2, every = 0.7 }",
        "engine.patches-per-actor = " + (seed % 4 == 0 ? 9 : random.nextInt(9, 90)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void replicatesOfOnePatch(int seed) {
    List<String> extras =
        List.of(
            "run { until = 3, every = 0.7 }",
            "outcomes = [{ name = gone, when = \"A == 0 || B >= 4\" }], run.until = 5",
            "interventions += { at = 1.5, keep.A = 0.5 }, run { until = 3, every = 1 }",
            "interventions += { at = 0, keep.A = 0.5 }, run.until = 2, sweep.k = [0.5, 1]");
    assertSameBytes(
        model(new SplittableRandom(seed)) + extras.get(seed % extras.size()),
        "run.replicates = 150");
  }

  @Test
  void replicatesThatComeToRestEndAtTheirLastEvent() {
    assertSameBytes(
        """
        species = [A], initial.A = 9, reactions = [{ equation = "2 A -> 0", rate = 1 }]
        outcomes = [{ name = gone, when = "A == 0" }], run { replicates = 100, seed = 1 }
        """);
  }

  @Test
  void aFewReplicatesCountAsLanes() {
    String decay =
        "species = [A], initial.A = 9, reactions = [{ equation = \"A -> 0\", rate = %d }], run { until = 1, seed = 1 }";
    assertSameBytes(decay.formatted(1), "run.replicates = 3");
    String walk =
        decay.formatted(1)
            + "\nspace.size = [20], movement = 0.1, run { method = split, window = 0.5 }";
    assertSameBytes(walk);
    assertThat(Cli.run("check", Cli.write(dir, walk), "--set", "output.events=[0]").succeeded())
        .contains("scalar, as events are recorded");
  }

  @Test
  void aFaultIsTheSameFault() {
    String scenario =
        """
        species = [A], initial.A = 5, movement.A = 0.1, space.size = [70]
        reactions = [{ equation = "A -> 2 A", propensity = "8.5 - A" }]
        run { method = split, window = 0.5, until = 9, seed = 1 }
        """;
    List<String> errors =
        Stream.of("on", "off")
            .map(
                lanes ->
                    Cli.attempt(dir, dir.resolve(lanes), scenario, "engine.lanes=" + lanes).err())
            .map(err -> err.substring(err.indexOf("error")))
            .toList();
    assertThat(errors.get(0)).contains("has propensity -0.5").isEqualTo(errors.get(1));
  }

  /** The other tests run without the optimising JIT, and so without real vector instructions. */
  @Test
  @Tag("slow")
  void compiledLanesInAProcessOfTheirOwn() throws Exception {
    String scenario =
        """
        species = [A, B], initial { A = 9, B = 4 }, movement { A = 0.2, B = 0.1 }
        reactions = [
          { equation = "0 -> A", propensity = "if(A != B && !(B >= 7) || A == 0, 6, sqrt(abs(B - A)))" }
          { equation = "2 A -> B", propensity = "min(A / 3, max(-B, 2 ^ (A / 9)))" }
          { equation = "B -> 0", propensity = "0.4 * B + (A <= 3)" }
        ]
        space { lattice = square, size = [40, 40] }
        run { method = split, window = 1, until = 120, seed = 3 }
        """;
    Path out = dir.resolve("compiled");
    Process process =
        Cli.process(
                List.of("-XX:TieredStopAtLevel=4", "--add-modules=" + VectorModule.NAME),
                "run",
                Cli.write(dir, scenario),
                "--out",
                out,
                "--threads",
                1,
                "--set",
                "engine.lanes=on")
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve("log").toFile())
            .start();
    Path scalar = Cli.simulate(dir, scenario, "engine.lanes=off");
    assertThat(process.waitFor()).as(Cli.read(dir.resolve("log"))).isZero();
    assertThat(RunFolder.open(out).info().lanes()).isTrue();
    assertThat(results(out)).isEqualTo(results(scalar));
  }

  @Test
  void checkSaysWhichPathRunsAndWhy() {
    Path file =
        Cli.write(dir, model(new SplittableRandom(1)) + "run { until = 1, replicates = 99 }");
    Map.of(
            "engine.lanes=on", "Path: vector lanes, with " + VectorModule.WIDTH + " replicates",
            "engine.lanes=off", "Path: scalar, as engine.lanes is off",
            "run.algorithm=rejection", "Path: scalar, as vector lanes need run.algorithm = direct",
            "output.events=all", "Path: scalar, as events are recorded",
            "run.replicates=1", "Path: scalar, as vector lanes serve only two kinds of run")
        .forEach(
            (setting, line) ->
                assertThat(Cli.run("check", file, "--set", setting).succeeded()).contains(line));
  }

  @Test
  void theTimerFollowsTheFasterPathAndKeepsTryingTheOther() {
    PathTimer timer = new PathTimer(false);
    for (double laneCost : new double[] {500, 4, 25}) {
      double inLanes = 0;
      double all = 0;
      for (int portion = 0; portion < 400; portion++) {
        boolean lanes = timer.lanesAreNext();
        long events = timer.portion();
        double nanos = events * (lanes ? laneCost : 10);
        timer.record(lanes, (long) nanos, events);
        inLanes += lanes && portion >= 100 ? nanos : 0;
        all += portion >= 100 ? nanos : 0;
      }
      assertThat(inLanes / all)
          .isBetween(laneCost < 10 ? 0.95 : 0.005, laneCost < 10 ? 0.999 : 0.06);
    }
  }

  private static String model(SplittableRandom random) {
    StringBuilder text =
        new StringBuilder("species = [A, B, C], parameters.k = 0.8\nreactions = [\n");
    List<String> equations =
        List.of("0 -> A", "A -> B", "2 A -> C", "B -> 0", "A + B -> 3 B", "C -> 2 A");
    for (String equation : equations.subList(0, random.nextInt(3, 7))) {
      String law =
          random.nextBoolean()
              ? "rate = \"k / " + random.nextInt(1, 9) + "\""
              : "propensity = \""
                  + RATE.formatted(RandomFormulas.text(RandomFormulas.of(random, 2)))
                  + "\"";
      text.append("{ equation = \"" + equation + "\", " + law + " }\n");
    }
    return text
        + """
        ]
        initial { A = 6, B = 1 }, run.seed = 1, output.patches-every = 1
        interventions = [{ when = "B > 4", keep.B = 0.5, set.k = "k / 2 + 0.2" }]
        """;
  }

  private void assertSameBytes(String scenario, String... lines) {
    String text = scenario + "\n" + String.join("\n", lines);
    Path lanes = Cli.simulate(dir, text, "engine.lanes=on");
    Path scalar = Cli.simulate(dir, text, "engine.lanes=off");
    assertThat(Cli.read(lanes.resolve("run.json"))).contains("\"path\" : \"vector lanes\"");
    assertThat(Cli.read(scalar.resolve("run.json"))).contains("\"path\" : \"scalar\"");
    assertThat(results(lanes)).as(text).isEqualTo(results(scalar));
  }

  private static List<Object> results(Path run) {
    RunInfo info = RunFolder.open(run).info();
    Path log = run.resolve(RunFolder.EVENTS);
    return List.of(
        info.tables(), info.events(), info.warnings(), Files.exists(log) ? Cli.read(log) : "");
  }
}
