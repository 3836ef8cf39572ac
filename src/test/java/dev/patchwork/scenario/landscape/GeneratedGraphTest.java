package dev.patchwork.scenario.landscape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.patchwork.Statistics;
import dev.patchwork.model.space.Space;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratedGraphTest {
  private static Space graph(String keys) {
    return Landscapes.load("space.generate { " + keys + " }").space();
  }

  private static Set<List<Integer>> arcs(Space space) {
    Set<List<Integer>> arcs = new HashSet<>();
    for (int patch = 0; patch < space.patches(); patch++) {
      for (int link = 0; link < space.degree(patch); link++) {
        arcs.add(List.of(patch, space.neighbour(patch, link)));
      }
    }
    return arcs;
  }

  private static double share(Space space, int degree) {
    return IntStream.range(0, space.patches())
            .filter(patch -> space.degree(patch) == degree)
            .count()
        / (double) space.patches();
  }

  @ParameterizedTest
  @ValueSource(strings = {"regular", "random", "scale-free", "small-world, rewire = 0.7"})
  void everyGraphIsSimpleAndHasItsMeanDegree(String kind) {
    Random random = new Random(1);
    for (int trial = 0; trial < 150; trial++) {
      int size = 2 * random.nextInt(2, 15);
      int degree =
          kind.startsWith("small") ? 2 * random.nextInt(1, size / 2) : random.nextInt(2, size);
      String keys =
          "kind = %s, size = %d, degree = %d, seed = %d".formatted(kind, size, degree, trial);
      Space space = graph(keys);
      Set<List<Integer>> arcs = arcs(space);
      assertThat(space.linkCount()).as(keys).isEqualTo(size * degree);
      assertThat(arcs)
          .as(keys)
          .hasSize(size * degree)
          .allMatch(
              arc ->
                  !arc.get(0).equals(arc.get(1)) && arcs.contains(List.of(arc.get(1), arc.get(0))));
      if (kind.equals("regular")) {
        assertThat(share(space, degree)).as(keys).isEqualTo(1);
      }
    }
  }

  /** Poisson with mean 4, and Barabási and Albert's 2m(m + 1) / k(k + 1)(k + 2) with m = 2. */
  @ParameterizedTest
  @CsvSource({
    "random, 0, 0.0183156",
    "random, 4, 0.1953668",
    "random, 9, 0.0132312",
    "scale-free, 2, 0.5",
    "scale-free, 3, 0.2",
    "scale-free, 10, 0.0090909"
  })
  void degreesFollowTheirLaw(String kind, int degree, double p) {
    Statistics.assertNear(
        share(graph("size = 50000, degree = 4, kind = " + kind), degree),
        p,
        Math.sqrt(p * (1 - p) / 50_000));
  }

  @Test
  void aSmallWorldRewiresThatShareOfItsRing() {
    double far =
        arcs(graph("kind = small-world, size = 20000, degree = 4, rewire = 0.1")).stream()
            .filter(arc -> Math.floorMod(arc.get(0) - arc.get(1) + 2, 20_000) > 4)
            .count();
    Statistics.assertNear(far / 80_000, 0.1, Math.sqrt(0.09 / 40_000));
  }

  /** In a random regular graph their number is Poisson with mean (d − 1)³ / 6. */
  @Test
  void aRegularGraphHasTheTrianglesOfARandomOne() {
    double triangles = 0;
    for (int seed = 0; seed < 100; seed++) {
      Space space = graph("kind = regular, size = 500, degree = 4, seed = " + seed);
      Set<List<Integer>> arcs = arcs(space);
      triangles +=
          arcs.stream()
                  .mapToLong(
                      arc ->
                          IntStream.range(0, 4)
                              .filter(
                                  link ->
                                      arcs.contains(
                                          List.of(arc.get(1), space.neighbour(arc.get(0), link))))
                              .count())
                  .sum()
              / 6.0;
    }
    Statistics.assertNear(triangles / 100, 4.5, Math.sqrt(4.5 / 100));
  }

  @Test
  void theSeedIsTheRunsUnlessGiven() {
    String keys = "kind = random, size = 30, degree = 3";
    assertThat(arcs(graph(keys)))
        .isEqualTo(arcs(graph(keys + ", seed = 1")))
        .isNotEqualTo(arcs(graph(keys + ", seed = 2")));
  }

  /** A stored run draws its graph again, so these may change only with a migration. */
  @ParameterizedTest
  @CsvSource({
    "regular, 2147067030",
    "random, -1716557942",
    "scale-free, 10532474",
    "'small-world, rewire = 0.5', 1552814080"
  })
  void aSeedKeepsItsGraph(String kind, int hash) {
    assertThat(Landscapes.links(graph("size = 40, degree = 4, kind = " + kind)).hashCode())
        .isEqualTo(hash);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
      kind = regular, size = 5, degree = 3 ~ even if size is odd
      kind = random, size = 5, degree = 5 ~ below size
      kind = random, size = 5 ~ degree: is missing
      kind = small-world, size = 9, degree = 3, rewire = 0 ~ must be even
      kind = small-world, size = 9, degree = 2 ~ rewire: is missing
      kind = star, size = 9, rewire = 0.1 ~ for kind = small-world
      kind = scalefree, size = 9, degree = 2 ~ did you mean 'scale-free'
      kind = random, size = 1e8, degree = 1000 ~ more than the limit
      """)
  void refuses(String keys, String cause) {
    assertThatThrownBy(() -> graph(keys)).hasMessageContaining(cause);
  }
}
