package dev.patchwork.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.patchwork.contract.features.Feature;
import dev.patchwork.contract.features.Features;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random combinations of features under every method. Each agrees with a reference that shares
 * nothing with the product, or is refused. No warning excuses a case.
 *
 * <p>{@code -Dcontract.rounds=20} runs more cases, and {@code -Dcontract.case=N} only one.
 */
class ContractTest {
  /** The least share of the cases in a method's valid range that must be compared. */
  private static final double METHOD_FLOOR = 0.9;

  private static final double FEATURE_FLOOR = 0.6;

  @TempDir Path dir;

  private final Map<ContractMethod, List<ContractCase>> chosen =
      new EnumMap<>(ContractMethod.class);
  private final List<Judged> judged = new ArrayList<>();
  private final Set<List<Object>> layouts = new HashSet<>();

  private final Set<Feature> inLanes = new HashSet<>();
  private final Set<Feature> inParts = new HashSet<>();
  private final Set<List<Object>> split = new HashSet<>();

  private record Judged(ContractCase test, ContractMethod method, Judgement judgement) {}

  @TestFactory
  Stream<DynamicTest> everyCaseAgreesOrSaysWhyNot() {
    Integer only = Integer.getInteger("contract.case");
    Integer rounds = Integer.getInteger("contract.rounds");
    IntStream indices =
        only == null
            ? IntStream.range(0, (rounds == null ? 1 : rounds) * ContractCase.ROUND)
            : IntStream.of(only);
    List<DynamicTest> tests = new ArrayList<>();
    for (ContractCase test : indices.mapToObj(ContractCase::numbered).toList()) {
      for (ContractMethod method : ContractMethod.values()) {
        if (method.hasReference(test) && (rounds != null || bringsSomethingNew(test, method))) {
          chosen.computeIfAbsent(method, key -> new ArrayList<>()).add(test);
          tests.add(dynamicTest(test + " under " + method.key(), () -> run(test, method)));
        }
      }
    }
    if (only == null) {
      for (ContractMethod method : ContractMethod.values()) {
        Features.ALL.forEach(
            feature ->
                substitute(feature, method)
                    .ifPresent(
                        test ->
                            tests.add(
                                dynamicTest(
                                    test + " under " + method.key(), () -> run(test, method)))));
      }
      tests.add(dynamicTest("enough was compared", this::checkFloors));
    }
    return tests.stream();
  }

  /**
   * A feature's own case of a later round, if the features that it was mixed with have left it none
   * that suits a method.
   */
  private Optional<ContractCase> substitute(Feature feature, ContractMethod method) {
    Predicate<ContractCase> suits = test -> method.hasReference(test) && method.isValidFor(test);
    if (!hasFloor(feature, method)
        || chosen.get(method).stream()
            .filter(suits)
            .anyMatch(test -> test.features.contains(feature))) {
      return Optional.empty();
    }
    int index = 2 * Features.ALL.indexOf(feature) + (method.isForSmallCounts() ? 0 : 1);
    return IntStream.range(1, 5)
        .mapToObj(round -> ContractCase.numbered(round * ContractCase.ROUND + index))
        .filter(suits)
        .findFirst();
  }

  private static boolean hasFloor(Feature feature, ContractMethod method) {
    return !(feature.label().equals("Swaps")
        && (method == ContractMethod.LEAP || method == ContractMethod.SDE));
  }

  /**
   * To save time, a method skips a case once it has had all its features often enough at its size.
   */
  private boolean bringsSomethingNew(ContractCase test, ContractMethod method) {
    int enough =
        method.isValidFor(test) && (test.model.isSmall() == method.isForSmallCounts()) ? 2 : 1;

    List<ContractCase> alike =
        chosen.getOrDefault(method, List.of()).stream()
            .filter(other -> other.model.isSmall() == test.model.isSmall())
            .toList();
    return test.features.stream()
        .anyMatch(
            feature ->
                alike.stream().filter(other -> other.features.contains(feature)).count() < enough);
  }

  /** The first cases of the suite notice a fault under each method, or it would miss a real one. */
  @TestFactory
  @Tag("slow")
  Stream<DynamicTest> plantedFaultsAreCaught() {
    return Stream.of(PlantedFault.values())
        .filter(fault -> Integer.getInteger("contract.case") == null)
        .flatMap(
            fault ->
                Stream.of(ContractMethod.values())
                    .filter(method -> !method.rejects())
                    .filter(fault::showsUnder)
                    .map(
                        method ->
                            dynamicTest(
                                fault + " under " + method.key(), () -> plant(fault, method))));
  }

  private void plant(PlantedFault fault, ContractMethod method) {
    // The master equation has to show it under exact, and the references for large counts
    // elsewhere.
    boolean small =
        method == ContractMethod.EXACT
            || (method.isForSmallCounts() && fault == PlantedFault.EXTRA_NOISE);
    Stream<Judgement> judgements =
        IntStream.range(0, 3 * ContractCase.ROUND)
            .filter(index -> index % 2 == 0 == small)
            .mapToObj(ContractCase::numbered)
            .filter(
                test ->
                    method.hasReference(test) && method.isValidFor(test) && fault.fits(test.model))
            .limit(4)
            .map(
                test ->
                    new ContractRun(
                            test, fault.plantIn(test.copy()), method, dir.resolve(fault.toString()))
                        .judge());
    assertThat(
            judgements.anyMatch(
                judgement ->
                    judgement.grade() == Judgement.Grade.WRONG
                        && judgement.detail().contains(fault.symptom)))
        .as("caught")
        .isTrue();
  }

  private void run(ContractCase test, ContractMethod method) {
    ContractRun run = new ContractRun(test, test.model, method, dir);
    Judgement judgement = run.judge();
    judged.add(new Judged(test, method, judgement));
    assertThat(judgement.grade())
        .withFailMessage(
            "%s under %s:%n%s%n%s", test, method.key(), judgement.detail(), run.scenario())
        .isNotEqualTo(Judgement.Grade.WRONG);
    if (judgement.grade() != Judgement.Grade.REFUSED) {
      run.assertSameWhenDriven();
    }
    // Each layout run costs as much as a case, so a method gets one only for a feature not yet
    // seen.
    if (judgement.grade() == Judgement.Grade.AGREED
        && test.model.hasSpace()
        && (test.model.isSmall() || method.hasWindow() || !test.model.readsNeighbours)
        && method != ContractMethod.ODE) {
      List<List<Object>> covered =
          test.features.stream()
              .map(feature -> List.<Object>of(method, feature, test.index / ContractCase.ROUND))
              .toList();
      if (layouts.addAll(covered)) {
        run.assertSameWithAnActorPerPatch();
      }
    }
    if (judgement.grade() == Judgement.Grade.AGREED && test.model.isSmall()) {
      if (method.replicates(test.model) >= 3
          && method == ContractMethod.SPLIT_BY_REJECTION
          && inParts.addAll(test.features)) {
        run.assertSameInParts();
      }
      if (!test.model.outcomes.isEmpty()
          && method != ContractMethod.SPLIT_BY_REJECTION
          && method != ContractMethod.ODE
          && method != ContractMethod.SDE
          && (method == ContractMethod.EXACT
              || split.add(List.of(method, test.model.hasSpace())))) {
        run.assertSplittingAgrees();
      }
    }
    boolean hasLanes =
        method == (test.model.hasSpace() ? ContractMethod.SPLIT : ContractMethod.EXACT)
            && test.model.isSmall()
            && !test.needsSparseKernel();
    if (judgement.grade() == Judgement.Grade.AGREED && hasLanes && inLanes.addAll(test.features)) {
      run.assertSameInVectorLanes();
    }
  }

  private void checkFloors() {
    for (ContractMethod method : ContractMethod.values()) {
      Map<Judgement.Grade, Long> counts =
          judged.stream()
              .filter(j -> j.method == method)
              .collect(
                  Collectors.groupingBy(
                      j -> j.judgement.grade(), TreeMap::new, Collectors.counting()));
      System.out.println("Contract under " + method.key() + ": " + counts);
    }
    judged.stream()
        .filter(j -> j.judgement.grade() == Judgement.Grade.REFUSED)
        .forEach(j -> System.out.println("Refused: " + j.test + ": " + j.judgement.detail()));
    for (ContractMethod method : ContractMethod.values()) {
      checkFloor(method, "all", test -> true, METHOD_FLOOR);
      checkFloor(method, "the direct kernel", test -> !test.needsSparseKernel(), METHOD_FLOOR);
      for (Feature feature : Features.ALL) {
        if (hasFloor(feature, method)) {
          checkFloor(
              method, feature.label(), test -> test.features.contains(feature), FEATURE_FLOOR);
        }
      }
    }
    assertThat(inLanes).as("features run in vector lanes").isNotEmpty();
    assertThat(inParts).as("features run in parts").isNotEmpty();
    assertThat(split).as("runs by multilevel splitting").isNotEmpty();
    assertThat(layouts).as("runs with an actor per patch").isNotEmpty();
  }

  private void checkFloor(
      ContractMethod method, String label, Predicate<ContractCase> concerns, double floor) {
    List<Judged> valid =
        judged.stream()
            .filter(j -> j.method == method && concerns.test(j.test) && method.isValidFor(j.test))
            .toList();

    List<String> excused =
        valid.stream()
            .filter(j -> j.judgement.grade() == Judgement.Grade.REFUSED)
            .map(j -> j.test + ": " + j.judgement.detail())
            .toList();
    assertThat(valid.size() - excused.size())
        .as(
            "cases of %s compared under %s, without%n%s",
            label, method.key(), String.join("\n", excused))
        .isPositive()
        .isGreaterThanOrEqualTo((int) Math.ceil(floor * valid.size()));
  }
}
