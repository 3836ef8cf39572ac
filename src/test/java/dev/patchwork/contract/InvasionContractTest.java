package dev.patchwork.contract;

import static dev.patchwork.contract.reference.Term.name;
import static dev.patchwork.contract.reference.Term.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.patchwork.Cli;
import dev.patchwork.Row;
import dev.patchwork.Statistics;
import dev.patchwork.contract.features.Feature;
import dev.patchwork.contract.features.Features;
import dev.patchwork.contract.reference.BoundModel;
import dev.patchwork.contract.reference.Expectation;
import dev.patchwork.contract.reference.Forecast;
import dev.patchwork.contract.reference.InterventionSpec;
import dev.patchwork.contract.reference.MasterEquation;
import dev.patchwork.contract.reference.ModelSpec;
import dev.patchwork.contract.reference.Occasion;
import dev.patchwork.contract.reference.Term;
import dev.patchwork.contract.reference.Threshold;
import dev.patchwork.contract.reference.Unsolvable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * An invasion after a burn-in ends as the master equation says of the same model, where an
 * intervention brings the mutant and raises a flag for the outcomes.
 */
@Tag("slow")
class InvasionContractTest {
  private static final int REPLICATES = 1500;

  private static final List<Feature> SPACES = Features.named("PlacedPatches", "AbsorbingCells");
  private static final List<Feature> BESIDE =
      Features.named(
          "UnequalPatches",
          "PairReactions",
          "NeighbourSums",
          "SetTransfers",
          "TimedThinning",
          "Seasons",
          "MeasuredSeries",
          "SharedEnvironment",
          "DrawnNumbers",
          "IndicesAndFormulas");

  private static final Term A = name("A");
  private static final Term B = name("B");
  private static final Term ARRIVED = name("arrived");

  private static final Map<Feature, Invasion> CASES = new HashMap<>();

  @TempDir Path dir;

  private record Invasion(
      ContractCase test, ModelSpec model, ModelSpec brought, String keys, Forecast forecast) {}

  private static Invasion drawn(Feature lead) {
    int place = BESIDE.indexOf(lead);
    for (int attempt = 0; ; attempt++) {
      ContractCase test =
          ContractCase.drawn(
              3000 + 2 * (place + BESIDE.size() * attempt),
              List.of(lead, SPACES.get(place % 2)),
              BESIDE);
      int tick = test.model.every / 2 + 1;
      int patch = place % test.model.space.patches();
      Term time = test.model.timeScale.write(tick, new Random(0));
      ModelSpec flagged = residentOnly(test);
      flagged.species.add("arrived");
      flagged.initial.put("arrived", number(0));
      // Whether there is a resident to replace depends much on the patch, and so tests the where.
      boolean replaces = place > 0;
      Term placed = replaces ? A.isNot(0) : number(1);
      flagged.interventions.add(
          InterventionSpec.setting(
                  new Occasion.Listed(List.of(time)),
                  Map.of(
                      "A",
                      replaces ? A.minus(placed) : A,
                      "B",
                      B.plus(placed),
                      "arrived",
                      number(2).minus(placed)))
              .only(name("patch").is(patch)));
      ModelSpec brought = residentOnly(test);
      brought.interventions.add(
          InterventionSpec.setting(
                  new Occasion.Listed(List.of(time)),
                  Map.of("A", replaces ? A.minus(number(1)).atLeast(0) : A, "B", B.plus(number(1))))
              .only(name("patch").is(patch)));
      flagged.outcomes.put("no patch for the mutant", Threshold.reaches(ARRIVED, 2));
      flagged.outcomes.put("lost", Threshold.reaches(ARRIVED.times(B.is(0)), 1));
      flagged.outcomes.put("fixed", Threshold.reaches(ARRIVED.times(A.is(0)), 1));
      flagged.outcomes.put("resident died out", Threshold.vanishes(A));
      try {
        if (ContractMethod.SPLIT.hasReference(test) && ContractMethod.SPLIT.isValidFor(test)) {
          return new Invasion(
              test,
              residentOnly(test),
              brought,
              "invasion={types=[A, B], replace="
                  + replaces
                  + ", burn-in=\""
                  + time.text()
                  + "\", where=\"patch == "
                  + patch
                  + "\"}",
              MasterEquation.solve(new BoundModel(flagged, Map.of())));
        }
      } catch (Unsolvable e) {
        assertThat(attempt).as("%s: %s", lead.label(), e).isLessThan(20);
      }
    }
  }

  private static ModelSpec residentOnly(ContractCase test) {
    ModelSpec model = test.copy();
    model.initial.put("B", number(0));
    return model;
  }

  private Path simulate(Invasion invasion, ContractMethod method, int replicates) {
    Path file = invasion.test.write(invasion.model, method, dir.resolve("" + invasion.test.index));
    return Cli.simulate(
        file.getParent(),
        Cli.read(file),
        invasion.keys,
        "run={every=null, replicates=" + replicates + "}",
        "output=null",
        "engine.threads=1");
  }

  /**
   * Under ode an intervention that brings the mutant gives the same course, unless chance parts the
   * two.
   */
  @Test
  void odeGoesOnAsAfterAnIntervention() {
    int compared = 0;
    for (Feature lead : BESIDE) {
      Invasion invasion = CASES.computeIfAbsent(lead, InvasionContractTest::drawn);
      if (ContractMethod.ODE.hasReference(invasion.test)) {
        List<Row> ends =
            Cli.table(simulate(invasion, ContractMethod.ODE, 2), "replicates").stream()
                .filter(row -> row.text("mutant").equals("B"))
                .toList();
        if (ends.get(0).text("outcome").equals("undecided")
            && ends.get(0).number("A") == ends.get(1).number("A")) {
          Path file =
              invasion.test.write(
                  invasion.brought,
                  ContractMethod.ODE,
                  dir.resolve("brought" + invasion.test.index));
          Row expected =
              Statistics.last(
                  Cli.simulate(file.getParent(), Cli.read(file), "run.replicates=1"), "totals");
          for (String type : List.of("A", "B")) {
            assertThat(ends.get(0).number(type))
                .as("%s in %s", type, invasion.test)
                .isCloseTo(expected.number(type), within(1e-5));
          }
          compared++;
        }
      }
    }
    assertThat(compared).isPositive();
  }

  @Test
  void sdeRefuses() {
    for (Feature lead : BESIDE.subList(0, 3)) {
      Invasion invasion = CASES.computeIfAbsent(lead, InvasionContractTest::drawn);
      assertThatThrownBy(() -> simulate(invasion, ContractMethod.SDE, 20))
          .hasMessageContaining("run.method = leap");
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"SDE", "ODE"})
  void everyFeatureAgreesInAnInvasion(ContractMethod method) {
    Set<Feature> met = new HashSet<>();
    double unplaced = 0;
    for (Feature lead : BESIDE) {
      if (met.contains(lead)) {
        continue;
      }
      Invasion invasion = CASES.computeIfAbsent(lead, InvasionContractTest::drawn);
      met.addAll(invasion.test.features);
      int replicates = method == ContractMethod.EXACT ? REPLICATES : REPLICATES / 5;
      Path run = simulate(invasion, method, replicates);
      List<Row> rows =
          Cli.table(run, "outcomes").stream()
              .filter(
                  row ->
                      row.text("mutant").equals("B")
                          && invasion.forecast.outcomes.containsKey(row.text("outcome")))
              .toList();
      assertThat(rows).hasSize(4);
      unplaced =
          Math.max(unplaced, invasion.forecast.outcomes.get("no patch for the mutant").mean());
      for (Row row : rows) {
        Expectation expected = invasion.forecast.outcomes.get(row.text("outcome"));
        assertThat(row.number("probability"))
            .as("%s under %s:%n%s", row, invasion.keys, Cli.read(run.resolve("scenario.conf")))
            .isCloseTo(
                expected.mean(),
                within(
                    5 * Math.sqrt(expected.variance() / replicates)
                        + expected.skew() * 2 / replicates
                        + (method.statedError() + invasion.forecast.precision) * expected.mean()));
      }
    }
    assertThat(unplaced).as("a case in which the patch matters").isGreaterThan(0.2);
  }
}
