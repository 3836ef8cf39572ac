package dev.patchwork.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.contract.features.Feature;
import dev.patchwork.contract.features.Features;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Every two of these features meet under every method, in a run that agrees with its reference and
 * survives a crash.
 */
@Tag("slow")
class CrossingTest {
  private static final List<Feature> SPACES = Features.named("PlacedPatches", "AbsorbingCells");

  private static final List<Feature> OTHERS =
      Features.named(
          "PairReactions",
          "NeighbourSums",
          "SetTransfers",
          "Seasons",
          "MeasuredSeries",
          "SharedEnvironment",
          "DrawnNumbers",
          "ComputedNumbers",
          "IndicesAndFormulas",
          "ObservedOutcome");

  private static final List<Feature> COURSES = Features.named("Seasons", "MeasuredSeries");
  private static final Feature OUTCOME = Features.named("ObservedOutcome").get(0);

  /** The methods share their cases, whose references are dear. */
  private static final Map<List<Object>, ContractCase> CASES = new HashMap<>();

  @TempDir Path dir;

  private static Set<List<Feature>> pairs() {
    Set<List<Feature>> pairs = new LinkedHashSet<>();
    for (int i = 0; i < OTHERS.size(); i++) {
      for (Feature other : Stream.concat(SPACES.stream(), OTHERS.stream().limit(i)).toList()) {
        pairs.add(List.of(other, OTHERS.get(i)));
      }
    }
    return pairs;
  }

  @ParameterizedTest
  @EnumSource
  void everyPairOfFeaturesAgrees(ContractMethod method) {
    boolean small = method.isForSmallCounts();
    Set<List<Feature>> missing = pairs();
    int crashes = 0;
    boolean split = false;
    for (int round = 0; round < 60 && !missing.isEmpty(); round++) {
      List<Feature> leads = new ArrayList<>(missing.iterator().next());
      if (!SPACES.contains(leads.get(0))) {
        leads.add(SPACES.get(round % 2));
      }
      int index = 1000 + 2 * round + (small ? 0 : 1);
      ContractCase test =
          CASES.computeIfAbsent(
              List.of(index, leads), key -> ContractCase.drawn(index, leads, OTHERS));
      if (!method.hasReference(test) || !method.isValidFor(test)) {
        continue;
      }
      ContractRun run = new ContractRun(test, test.model, method, dir);
      Judgement judgement = run.judge();
      assertThat(judgement.grade())
          .withFailMessage("%s:%n%s%n%s", test, judgement.detail(), run.scenario())
          .isEqualTo(Judgement.Grade.AGREED);
      missing.removeIf(test.features::containsAll);
      crashes += run.assertSameAfterACrash() ? 1 : 0;
      if (small
          && !split
          && test.features.contains(OUTCOME)
          && COURSES.stream().anyMatch(test.features::contains)) {
        run.assertSplittingAgrees();
        split = true;
      }
    }
    assertThat(missing.stream().map(pair -> pair.get(0).label() + " with " + pair.get(1).label()))
        .isEmpty();
    assertThat(split).as("a rare event with time in its rates").isEqualTo(small);
    assertThat(crashes > 0 || method == ContractMethod.ODE).as("resumed after a crash").isTrue();
  }
}
