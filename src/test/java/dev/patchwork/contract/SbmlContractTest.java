package dev.patchwork.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.contract.features.Feature;
import dev.patchwork.contract.features.Features;
import dev.patchwork.contract.reference.ModelSpec;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Cases whose reactions come from an SBML file agree with their references, beside the scenario's
 * other keys.
 */
@Tag("slow")
class SbmlContractTest {
  private static final List<Feature> BESIDE =
      Features.named(
          "PlacedPatches",
          "AbsorbingCells",
          "CrowdedMovement",
          "UnequalPatches",
          "BirthsAndDeaths",
          "SetTransfers",
          "TimedThinning",
          "TimedParameters",
          "Seasons",
          "ObservedOutcome",
          "SweptParameters");

  private static final Map<Integer, ContractCase> CASES = new HashMap<>();

  @TempDir Path dir;

  @ParameterizedTest
  @EnumSource
  void everyFeatureAgreesBesideSbml(ContractMethod method) {
    Set<Feature> missing = new HashSet<>(BESIDE);
    for (int round = 0; round < 6 * BESIDE.size() && !missing.isEmpty(); round++) {
      Feature lead = BESIDE.get(round % BESIDE.size());
      if (!missing.contains(lead)) {
        continue;
      }
      ContractCase test =
          CASES.computeIfAbsent(
              2000 + 2 * round + (method.isForSmallCounts() ? 0 : 1),
              index -> ContractCase.drawn(index, List.of(lead), BESIDE));
      if (!method.hasReference(test) || !method.isValidFor(test)) {
        continue;
      }
      ModelSpec imported = test.copy();
      imported.isSbml = true;
      ContractRun run = new ContractRun(test, imported, method, dir);
      Judgement judgement = run.judge();
      assertThat(judgement.grade())
          .withFailMessage("%s:%n%s%n%s", test, judgement.detail(), run.scenario())
          .isEqualTo(Judgement.Grade.AGREED);
      test.features.forEach(missing::remove);
    }
    assertThat(missing.stream().map(Feature::label)).isEmpty();
  }
}
