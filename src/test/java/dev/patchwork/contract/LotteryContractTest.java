package dev.patchwork.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.DrivenReplicate;
import dev.patchwork.Row;
import dev.patchwork.contract.reference.LotteryCourse;
import dev.patchwork.contract.reference.LotteryRule;
import dev.patchwork.contract.reference.LotterySpec;
import dev.patchwork.contract.reference.LotterySpec.Extra;
import dev.patchwork.contract.reference.SpaceSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every two of a lottery's features meet under each of its methods, and agree with the references.
 */
class LotteryContractTest {
  private static final int REPLICATES = 300;

  private static final List<SpaceSpec> SPACES =
      List.of(
          line("periodic", 2, 0),
          line("absorbing", SpaceSpec.OUTSIDE, SpaceSpec.OUTSIDE),
          SpaceSpec.graph(
              3,
              List.of(
                  new SpaceSpec.Arc(0, 1, 2),
                  new SpaceSpec.Arc(1, 2, 0.5),
                  new SpaceSpec.Arc(2, 0, 1),
                  new SpaceSpec.Arc(0, 2, 0.7))));

  @TempDir Path dir;

  private static SpaceSpec line(String boundary, int beforeFirst, int afterLast) {
    return new SpaceSpec(
        "size = [3], boundary = " + boundary,
        1,
        3,
        1,
        IntStream.range(0, 3)
            .boxed()
            .flatMap(
                patch ->
                    Stream.of(
                        new SpaceSpec.Arc(patch, patch == 0 ? beforeFirst : patch - 1, 1),
                        new SpaceSpec.Arc(patch, patch == 2 ? afterLast : patch + 1, 1)))
            .toList(),
        Optional.empty());
  }

  /**
   * Each space with all features but one, so that every two others meet, and then with random
   * halves.
   */
  private static List<LotterySpec> casesWithout(Extra absent) {
    Random random = new Random(1);
    List<LotterySpec> cases = new ArrayList<>();
    for (int i = 0; i < 3 * SPACES.size(); i++) {
      Set<Extra> extras = EnumSet.complementOf(EnumSet.of(absent));
      if (i >= SPACES.size()) {
        extras.removeIf(extra -> random.nextBoolean());
      }
      cases.add(new LotterySpec(SPACES.get(i % SPACES.size()), extras));
    }
    return cases;
  }

  private Path simulate(LotterySpec spec, String settings) throws IOException {
    for (Map.Entry<String, String> file : spec.files().entrySet()) {
      Files.writeString(dir.resolve(file.getKey()), file.getValue());
    }
    String text = spec.text() + "run { seed = 1, " + settings + " }";
    Path run = Cli.simulate(dir, text, "engine.threads=1");
    assertThat(
            Cli.simulate(dir, text, "engine={threads=1, patches-per-actor=1}")
                .resolve("patches.csv"))
        .hasSameBinaryContentAs(run.resolve("patches.csv"));
    DrivenReplicate.assertSameAsStraight(text, dir);
    return run;
  }

  private static double at(double[][][] course, Row row, int type) {
    return course[(int) row.number("time")][(int) row.number("patch")][type];
  }

  @Test
  void theReferencesHaveTheKnownShares() {
    double[] l = {0.1, 0.9};
    double[] c = {1.5, 1};
    assertThat(LotteryRule.expected(1, l, c))
        .containsExactly(new double[] {0.06864859, 0.56347197}, within(1e-8));
    assertThat(LotteryRule.meanField(1, l, c))
        .containsExactly(new double[] {0.06882350, 0.56355839}, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"expected", "mean-field", "classic"})
  void aDeterministicMethodFollowsItsRecursion(String method) throws IOException {
    LotteryRule rule =
        switch (method) {
          case "expected" -> LotteryRule::expected;
          case "classic" -> LotteryRule::classic;
          default -> LotteryRule::meanField;
        };
    for (LotterySpec spec : casesWithout(Extra.MUTATION)) {
      double[][][] course = LotteryCourse.of(spec, rule, new Random(2)).adults();
      List<Row> rows = Cli.table(simulate(spec, "method = " + method), "patches");
      assertThat(rows).hasSize((LotterySpec.GENERATIONS + 1) * LotterySpec.PATCHES);
      for (Row row : rows) {
        assertThat(new double[] {row.number("A"), row.number("B")})
            .as("%s:%n%s", row, spec.text())
            .containsExactly(new double[] {at(course, row, 0), at(course, row, 1)}, within(1e-6));
      }
    }
  }

  @Test
  void mutationIsRefusedWithTransfersAndWithoutChance() {
    LotterySpec all = new LotterySpec(SPACES.get(0), EnumSet.allOf(Extra.class));
    assertThatThrownBy(() -> simulate(all, "method = exact"))
        .hasMessageContainingAll("transfers", "lottery.mutation");
    for (String method : List.of("expected", "mean-field", "classic")) {
      assertThatThrownBy(() -> simulate(all.without(Extra.TRANSFERS), "method = " + method))
          .hasMessageContainingAll("mutation", "exact");
    }
  }

  /**
   * Means, and mean squared distances from the deterministic course, within five standard errors of
   * their difference.
   */
  @ParameterizedTest
  @EnumSource(names = {"MUTATION", "TRANSFERS"})
  @Tag("slow")
  void exactIsDistributedAsThePlainSimulationWithout(Extra absent) throws IOException {
    Random random = new Random(2);
    LotteryRule plain = LotteryRule.exact(random);
    for (LotterySpec spec : casesWithout(absent)) {
      double[][][] centre =
          LotteryCourse.of(spec.without(Extra.MUTATION), LotteryRule::expected, random).adults();
      List<LotteryCourse.Result> courses =
          Stream.generate(() -> LotteryCourse.of(spec, plain, random))
              .limit(3 * REPLICATES)
              .toList();
      Path run = simulate(spec, "replicates = " + REPLICATES);
      assertSameTraits(run, courses, spec);
      Map<List<Double>, List<Row>> samples =
          Cli.table(run, "patches").stream()
              .collect(
                  Collectors.groupingBy(row -> List.of(row.number("time"), row.number("patch"))));
      assertThat(samples).hasSize((LotterySpec.GENERATIONS + 1) * LotterySpec.PATCHES);
      for (List<Row> rows : samples.values()) {
        for (int type = 0; type < 2; type++) {
          for (int power = 1; power <= 2; power++) {
            Row first = rows.get(0);
            DoubleUnaryOperator moment = moment(at(centre, first, type), power);
            int which = type;
            double[] found =
                rows.stream()
                    .mapToDouble(row -> row.number(which == 0 ? "A" : "B"))
                    .map(moment)
                    .toArray();
            double[] expected =
                courses.stream()
                    .mapToDouble(course -> at(course.adults(), first, which))
                    .map(moment)
                    .toArray();
            assertSameMean(
                found, expected, "moment " + power + " of type " + type + " in " + first, spec);
          }
        }
      }
    }
  }

  /** By logarithms, since steps multiply. */
  private static void assertSameTraits(
      Path run, List<LotteryCourse.Result> courses, LotterySpec spec) {
    List<Row> ends =
        Cli.table(run, "traits").stream()
            .filter(row -> row.number("time") == LotterySpec.GENERATIONS)
            .toList();
    List<String> columns = List.of("b_mean", "c_mean", "d_mean");
    for (String column : columns) {
      assertSameMean(
          ends.stream().mapToDouble(row -> Math.log(row.number(column))).toArray(),
          courses.stream()
              .mapToDouble(course -> Math.log(course.traits()[columns.indexOf(column)]))
              .toArray(),
          column,
          spec);
    }
  }

  private static void assertSameMean(
      double[] found, double[] expected, String what, LotterySpec spec) {
    double error =
        Math.sqrt(
            Math.max(variance(found), variance(expected))
                * (1.0 / found.length + 1.0 / expected.length));
    assertThat(mean(found))
        .as("%s:%n%s", what, spec.text())
        .isCloseTo(mean(expected), within(5 * error + 1e-9));
  }

  private static DoubleUnaryOperator moment(double centre, int power) {
    return count -> Math.pow(count - centre, power);
  }

  private static double mean(double[] values) {
    return DoubleStream.of(values).average().orElseThrow();
  }

  private static double variance(double[] values) {
    return mean(DoubleStream.of(values).map(moment(mean(values), 2)).toArray());
  }
}
