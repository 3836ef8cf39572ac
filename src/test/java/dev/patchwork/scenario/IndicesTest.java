package dev.patchwork.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Layered;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.model.InputException;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.ScenarioSource;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndicesTest {
  private static final String THREE =
      """
      indices { i { from = 1, to = 3 }, j = ${indices.i}, stage = [egg, larva] }
      species = ["X[i]", "Y[stage]"], run { until = 1, seed = 1 }
      """;

  @TempDir Path dir;

  private static Scenario load(String text, String... settings) {
    return Layered.load("test", new ScenarioSource(text, Map.of()), List.of(settings));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.algorithm=direct",
        "run.algorithm=rejection",
        "run.method=split",
        "run.method=sde",
        "run.method=ode"
      })
  void aFamilyGivesTheBytesOfItsScenarioWrittenOut(String setting) {
    int size = 18;
    String common =
        "space.size = [3], run { until = 2, every = 1, window = 0.05, seed = 5 }, sweep.mu = [0.1, 0.2]\n";
    String family =
        """
        indices { i { from = 1, to = 18 }, j = ${indices.i} }
        species = ["X[i]"], parameters { mu = 1, "b[i]" = "1 + 0.01 * i", "b[2]" = 3 }
        formulas.N = "sum(X[j] for j)", initial { "X[i]" = 20, "X[1]" = 90 }, movement { "X[i]" = "0.1 / i" }
        reactions = [
          { equation = "X[i] -> 2 X[i]", rate = "b[i]" }
          { equation = "X[i] -> 0", rate = "N / 400" }
          { equation = "X[i] -> X[i + 1]", rate = mu, only = "i < 18" }
        ]
        interventions = [{ at = "i / 10", set { "X[i]" = "X[i] + i" }, only = "i > 15" }]
        """;
    BiFunction<String, String, String> each =
        (template, separator) ->
            IntStream.rangeClosed(1, size)
                .mapToObj(i -> template.replace("#", "" + i).replace("@", "" + (i + 1)))
                .filter(line -> !line.contains("X_19"))
                .collect(Collectors.joining(separator));
    String byHand =
        "species = ["
            + each.apply("X_#", ",")
            + "]\nparameters { mu = 1, "
            + each.apply("b_# = \"1 + 0.01 * #\"", ",")
            + ", b_2 = 3 }\n"
            + "initial { "
            + each.apply("X_# = 20", ",")
            + ", X_1 = 90 }, movement { "
            + each.apply("X_# = \"0.1 / #\"", ",")
            + " }\nreactions = [\n"
            + each.apply("{ equation = \"X_# -> 2 X_#\", rate = b_# }\n", "")
            + each.apply(
                "{ equation = \"X_# -> 0\", rate = \"("
                    + each.apply("X_#", " + ")
                    + ") / 400\" }\n",
                "")
            + each.apply("{ equation = \"X_# -> X_@\", rate = mu }\n", "")
            + """
            ]
            interventions = [{ at = 1.6, set.X_16 = "X_16 + 16" }, { at = 1.7, set.X_17 = "X_17 + 17" }, { at = 1.8, set.X_18 = "X_18 + 18" }]
            """;
    assertThat(Cli.read(Cli.simulate(dir, common + family, setting).resolve("totals.csv")))
        .isEqualTo(Cli.read(Cli.simulate(dir, common + byHand, setting).resolve("totals.csv")));
  }

  /** The means of a linear network follow its rate equations. */
  @ParameterizedTest
  @CsvSource({"run.method=ode, 1", "run.algorithm=direct, 60", "run.algorithm=rejection, 60"})
  void thirtyAllelesHaveTheirExactMeans(String setting, int replicates) {
    Path run =
        Cli.simulate(
            dir,
            """
            indices { i { from = 1, to = 30 }, j = ${indices.i} }, species = ["X[i]"], initial { "X[1]" = 100 }
            reactions = [
              { equation = "X[i] -> 2 X[i]", rate = "1 + 0.01 * i" }
              { equation = "X[i] -> 0", rate = 1 }
              { equation = "X[i] -> X[i] + X[j]", rate = 0.2, only = "abs(i - j) == 1" }
            ]
            observables { all = "sum(X[i] for i)", weighted = "sum(i * X[i] for i)" }, run { until = 10, seed = 1 }
            """,
            setting,
            "run.replicates=" + replicates);
    Row end = Statistics.last(run, replicates == 1 ? "totals" : "summary");
    Map.of("all", 2586.34, "weighted", 6912.81)
        .forEach(
            (name, mean) ->
                assertThat(end.number(replicates == 1 ? name : name + "_mean"))
                    .isCloseTo(
                        mean,
                        within(
                            replicates == 1
                                ? 0.006
                                : 4 * end.number(name + "_sd") / Math.sqrt(replicates))));
  }

  /** Every arrival reads the sum of all species, and vanishes at 90. */
  @ParameterizedTest
  @ValueSource(strings = {"direct", "rejection"})
  void aSharedDensityTermGivesItsStationaryMean(String algorithm) {
    Path run =
        Cli.simulate(
            dir,
            """
            indices.i { from = 1, to = 40 }, species = ["X[i]"], initial { "X[i]" = 1 }, formulas.N = "sum(X[i] for i)"
            reactions = [{ equation = "0 -> X[i]", propensity = "max(0, 90 - N) / 40" }, { equation = "X[i] -> 0", rate = 2 }]
            observables.N = N, run { until = 5, replicates = 300, seed = 1 }
            """,
            "run.algorithm=" + algorithm);
    // N is binomial, with 90 places that are each filled a third of the time.
    assertThat(Statistics.last(run, "summary").number("N_mean"))
        .isCloseTo(30, within(4 * Math.sqrt(20.0 / 300)));
  }

  /**
   * A rate that is always zero changes no sum, but makes the model too large to write out as code.
   */
  @ParameterizedTest
  @ValueSource(strings = {"run.method=exact", "run.method=sde"})
  void aHugeModelsTablesGiveTheBitsOfWrittenCode(String method) {
    String scenario =
        """
        indices { i { from = 1, to = 40 }, j = ${indices.i}, k { from = 1, to = 2 } }, species = ["X[i]"]
        initial { "X[i]" = 9 }, formulas.N = "sum(X[j] for j)", movement = 0.1, space.size = [2]
        reactions = [
          { equation = "X[i] -> 2 X[i]", propensity = "max(0, 3 - X[i] / 7)" }
          { equation = "2 X[i] -> 0", propensity = "N / 300" }
          { equation = "X[1] -> 0", propensity = "0 * sum(X[1] * (k + 2) for k)" }
        ]
        interventions = [{ when = "X[i] > 11", keep { "X[i]" = 0.5 } }]
                run { until = 2, every = 1, seed = 1 }
        """
            + (method.endsWith("sde") ? "" : "outcomes = [{ when = \"N < 480\" }], run.until = 9");
    assertThat(
            Cli.read(
                Cli.simulate(dir, scenario, method, "run.window=0.1", "indices.k.to=3500")
                    .resolve("totals.csv")))
        .isEqualTo(
            Cli.read(Cli.simulate(dir, scenario, method, "run.window=0.1").resolve("totals.csv")));
  }

  @Test
  void wordsCountInTheirOrderAndNameTheCopies() {
    Scenario stages = load(Examples.text("stages"));
    assertThat(stages.species()).containsExactly("N_egg", "N_larva", "N_adult");
    assertThat(((ReactionNetwork) stages.population()).reactions())
        .extracting(reaction -> reaction.name() + ": " + reaction.equation())
        .contains(
            "grow_egg: N_egg -> N_larva",
            "grow_larva: N_larva -> N_adult",
            "die_adult: N_adult -> 0")
        .hasSize(6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "X[soil, site] -> 0 | soil == wet | X_wet_wet -> 0;X_wet_flooded -> 0",
        "X[soil, site] -> 0 | 'wet' == site && soil != wet | X_dry_wet -> 0",
        "X[soil, site] -> 0 | soil == site | X_wet_wet -> 0",
        "Y[stage] -> Y[stage + 1] | stage < 3 | Y_egg -> Y_larva;Y_larva -> Y_adult",
        "Y[late] -> Y[late - 1] | late == adult | Y_adult -> Y_larva"
      },
      quoteCharacter = '"')
  void aWordCountsInTheIndexThatItIsUsedWith(String equation, String only, String expected) {
    Scenario scenario =
        load(
            """
            indices { soil = [dry, wet], site = [wet, flooded], stage = [egg, larva, adult], late = [adult, larva], z = [adult, larva, egg] }
            species = ["X[soil, site]", "Y[stage]"], parameters.adult = 7, run.until = 1
            reactions = [{ equation = "%s", rate = 1, only = "%s" }]
            """
                .formatted(equation, only));
    assertThat(((ReactionNetwork) scenario.population()).reactions())
        .extracting(Reaction::equation)
        .containsExactly(expected.split(";"));
  }

  @Test
  void anIndexThatIsLeftBehindOrNotSummedIsWarnedOf() {
    Scenario first = load(THREE + "formulas.N = \"sum(X[j] for j)\"");
    assertThat(load(first.source().text(), "indices.i.to=4").reading().warnings())
        .singleElement()
        .asString()
        .contains("indices.j: has 3 values");
    assertThat(
            load(THREE + "formulas.N = \"sum(X[j] for j)\"", "indices.i.to=4").reading().warnings())
        .isEmpty();
    assertThat(
            load(THREE + "reactions = [{ equation = \"X[i] -> 0\", rate = \"sum(X[j] for i)\" }]")
                .reading()
                .warnings())
        .singleElement()
        .asString()
        .contains("repeated for each j");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/0.9/1.1/1.2", "0,0.9,1.1,1.2", "sp3,30/sp1,10/sp4,40"})
  void aListThatDoesNotFitItsIndexIsRefused(String table) {
    ScenarioSource source =
        new ScenarioSource(
            THREE + "parameters { \"r[i]\" { file = r.csv } }",
            Map.of("r.csv", table.replace('/', '\n').getBytes(StandardCharsets.UTF_8)));
    assertThatThrownBy(() -> ScenarioLoader.load("test", source, List.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("r.csv");
  }

  @Test
  void anInterventionOnAFamilyChangesAllMembersAtOnce() {
    Path run =
        Cli.simulate(
            dir,
            THREE
                + """
            initial { "X[i]" = "100 * i" }
            interventions = [{ at = 0.5, set { "X[i]" = "60 * X[i] / sum(X[j] for j)" } }]
            """);
    assertThat(Cli.read(run.resolve("totals.csv"))).endsWith("0,1,10,20,30,0,0\n");
  }

  @Test
  void aMemberCanBeSetOrSweptAndIsStoredSo() {
    Scenario scenario =
        load(
            THREE + "parameters { \"a[i, j]\" = \"10 * i + j\" }",
            "parameters.a[2,3]=7",
            "parameters.a[i,j]=i - j",
            "sweep.a[1,1]=[4,5]");
    for (Scenario read :
        List.of(scenario, ScenarioLoader.load("again", scenario.source(), List.of()))) {
      assertThat(read.sweptNames()).containsExactly("a_1_1");
      assertThat(read.at(1).parameters()).containsExactly(5, -1, -2, 1, 0, 7, 2, 1, 0);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2\n3,4\n5.5,6\n",
        "egg,larva\n1,2\n3,4\n5.5,6",
        "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",3,4\n\"3\",5.5,6\n",
        "Rates\n\n;Larva;Egg\r\nsp3;6;5,5\r\nsp1;2;1\r\nsp2;4;3\r\n",
        "egg larva\noak 1 2\nash  3 4\nelm 5.5 6\n",
        ",0,1\n0,1,2\n1,3,4\n2,5.5,6\n",
        "# rates\n1\t2\n3\t4\n5.5\t6\t\n"
      })
  void aMatrixIsReadAsPeopleKeepIt(String table) {
    Scenario scenario = withMatrix(table);
    assertThat(scenario.at(0).parameters()).containsExactly(1, 2, 3, 4, 5.5, 6);
    assertThat(scenario.source().files()).containsOnlyKeys("parameters-1.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,2/3,4 | needs 3 rows of 2 values", "9,8/1,2/3,4/5,6 | has 4 rows",
            "7,1,2/7,3,4/8,5,6 | 3 cells",
        "1,2/3,NA/5,6 | m.csv:2: cell 2: has no value", "egg,pupa/1,2/3,4/5,6 | 'larva' is missing",
            "1,2/3/5,6 | m.csv:2: has 1 cells"
      })
  void aDoubtfulMatrixIsRefused(String table, String message) {
    assertThatThrownBy(() -> withMatrix(table.replace('/', '\n'))).hasMessageContaining(message);
  }

  private static Scenario withMatrix(String table) {
    String text = THREE + "parameters { \"a[i, stage]\" { file = m.csv } }";
    return Layered.load(
        "test",
        new ScenarioSource(text, Map.of("m.csv", table.getBytes(StandardCharsets.UTF_8))),
        List.of());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          reactions = [{ equation = "X[i] -> X[i + 1]", rate = 1 }] | test:3: reactions[0].equation (i = 3): there is no X_4
          reactions = [{ equation = "X[i] -> 0", rate = "k * i" }] | test:3: reactions[0].rate (i = 1): unknown name 'k'
          parameters { "r[i]" = "2 - i" }, movement { "X[i]" = "r[i]" } | (i = 3)
          parameters.X_2 = 1 | X_2 is also that of a member of X
          parameters.i = 1 | also that of an index
          formulas.N = "X[i]" | the index i has no value here
          formulas.N = "sum(X[i])" | a sum is written
          formulas.N = "sum(X[k] for k)" | unknown index 'k'
          initial { "X[i]" = [1, 2] } | a list of 3 values
          initial { "X[i]" = 1, "X[j]" = 2 } | and so does
          initial { "X[1.5]" = 1 } | must be whole
          parameters { "p[i]" = 1, "p[4]" = 2 } | there is no p_4
          parameters.n = 2, sweep.n = [1, 2], reactions = [{ equation = "X[i] -> 0", rate = 1, only = "i < n" }] | cannot be swept
          reactions = [{ equation = "X[i] -> 0", rate = 1, only = "X[i] > 0" }] | cannot use 'X_1'
          indices.i.to = 90000 | expands to 90,000 entries in species, more than the limit of 5,000
          indices.i.to = 4000, parameters { "a[i, j]" = 1 } | 16,000,000 entries in parameters
          indices.i.to = 4000, reactions = [{ equation = "X[i] -> X[j]", rate = 1 }] | 16,000,000 entries in reactions
          indices.i.to = 4000, formulas.N = "sum(X[i] * X[j] for i, j)" | names and numbers in formulas
          indices.i.to = 4900, reactions = [{ equation = "X[i] -> X[j]", rate = 1, only = "i == j" }] | combinations
          """)
  void aFaultIsNamedOnceWithItsLineAndValues(String line, String message) {
    assertThatThrownBy(() -> load(THREE + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message)
        .satisfies(e -> assertThat(e.getMessage().lines()).hasSize(1));
  }

  @Test
  void anyTextIsReadOrRefusedCleanly() {
    SplittableRandom random = new SplittableRandom(1);
    String[] pieces = {
      "X[", "]", "i", "j", " for ", " if ", "sum(", ")", "(", ",", "+", "1", "'egg'", "egg", "Y[",
      "stage", "'", "-", " "
    };
    int read = 0;
    for (int trial = 0; trial < 300; trial++) {
      String text =
          random
              .ints(random.nextInt(1, 8), 0, pieces.length)
              .mapToObj(i -> pieces[i])
              .collect(Collectors.joining());
      String key = List.of("rate", "only", "equation", "name").get(trial % 4);
      try {
        load(
            THREE
                + "reactions = [{ equation = \"X[i] -> 0\", rate = 1, "
                + key
                + " = \""
                + text
                + "\" }]");
        read++;
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith("test:3");
      }
    }
    assertThat(read).isBetween(50, 250);
  }

  @Test
  void checkShowsAFamilyOnceOrAllOfIt() {
    Path file = Cli.write(dir, Examples.text("evolving-production"));
    assertThat(Cli.run("check", file).succeeded())
        .contains("X[i] (30: X_1 to X_30)", "(58 times)")
        .doesNotContain("X_17");
    assertThat(Cli.run("check", file, "--all").succeeded())
        .contains("mutate_17_18: X_17 -> X_17 + X_18", "kappa * N / area * X_17");
  }

  @Test
  void lotteryTypesAndInvasionsTakeIndices() {
    assertThat(
            load(
                """
                indices.i = [1, 2], initial { "T[i]" = 5 }, invasion.types = ["T[i]"], run.until = 3
                lottery { territories = 100, types = [{ name = "T[i]", b = "i + 1", c = 1, d = 0.2 }] }
                """))
        .satisfies(lottery -> assertThat(lottery.species()).containsExactly("T_1", "T_2"))
        .satisfies(lottery -> assertThat(lottery.invasion()).containsExactly(0, 1));
  }
}
