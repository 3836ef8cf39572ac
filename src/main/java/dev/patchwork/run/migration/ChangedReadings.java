package dev.patchwork.run.migration;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.files.Decimals;
import dev.patchwork.files.InputFile;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.LifeStages;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.ReplicateDraws;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.time.RunCalendar;
import dev.patchwork.model.time.UnitOfTime;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.study.Trial;
import dev.patchwork.study.Trials;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The scenarios that the releases of formats 1 and 2 took to mean something else than today. */
final class ChangedReadings {
  /** A decimal of more digits may stand for a fraction such as 1/24. */
  private static final int LONGEST_PLAIN = 12;

  private static final int REPLICATES_TRIED = 64;

  private static final Pattern ZONED = Pattern.compile("\\d:\\d\\d\\s*(?i:z|utc|gmt|[-+]\\d\\d)");

  private ChangedReadings() {}

  /** The first difference that a scenario meets, as the end of a sentence about its release. */
  static Optional<String> in(ConfigNode root, Trials trials) {
    Scenario scenario = trials.scenario();
    Optional<String> spelling = OlderSpellings.firstMisread(root);
    if (spelling.isPresent()) {
      return spelling;
    }
    String reading = null;
    if (!scenario.reading().remarks().isEmpty()) {
      reading = "read a file otherwise (" + scenario.reading().remarks().get(0) + ")";
    } else if (shiftsDates(root, scenario)) {
      reading =
          "counted each dated file from a start of its own, and took a start without a zone as UTC";
    } else if (judgedWhereOnce(trials)) {
      reading = "judged the where of a when only at the start";
    } else if (firesAtStart(root, trials)) {
      reading = "did not fire a when that holds at the start";
    } else if (scenario.invasion().stream()
        .anyMatch(type -> new LifeStages(scenario.model(), type).any())) {
      reading = "counted a type as lost while other stages of its life were left";
    } else if (scenario.run().plan().burnsIn() && trials.isDrawn()) {
      reading = "started a resident that drew no individuals at its stationary state";
    } else if (scenario.run().plan().rare().isPresent() && trials.isDrawn()) {
      reading = "made its draws once for all the trajectories of a repeat";
    } else if (lostCoordinate(scenario)) {
      reading = "replaced a parameter by the coordinate that has its name";
    } else if (new UndefinedComparisons(scenario).occur()) {
      reading = "judged conditions on infinite and undefined values otherwise";
    }
    return Optional.ofNullable(reading);
  }

  private static boolean shiftsDates(ConfigNode root, Scenario scenario) {
    RunCalendar calendar = scenario.timeAxis().calendar();
    List<ConfigNode> files =
        Stream.concat(
                root.get("series").entries().values().stream(),
                root.get("transfers").items().stream())
            .toList();
    List<String> starts =
        files.stream().map(file -> file.isBlock() ? file.get("start").text("") : "").toList();
    boolean given = starts.stream().anyMatch(start -> !start.isEmpty());
    List<String> texts =
        scenario.source().files().entrySet().stream()
            .filter(file -> file.getKey().matches("(series-\\d+|transfers)\\.csv"))
            .map(file -> InputFile.of(file.getKey(), file.getValue()).text())
            .toList();
    boolean zoned = texts.stream().anyMatch(text -> ZONED.matcher(text).find());
    boolean bareStart =
        starts.stream().anyMatch(start -> !start.isEmpty() && !ZONED.matcher(start).find());
    boolean several = calendar != null && files.size() > 1;
    boolean wholeYears = calendar != null && calendar.wholeYears();
    return (zoned && bareStart)
        || (several && given && starts.contains(""))
        || (several && (zoned || (scenario.timeAxis().unit() == UnitOfTime.YEARS && !wholeYears)));
  }

  private static boolean judgedWhereOnce(Trials trials) {
    return shifting(trials.scenario()).anyMatch(one -> one.trigger() instanceof Intervention.When);
  }

  /** Whether a patch's state has gained a flag, so that the run's checkpoints do not fit it. */
  static boolean widensState(Scenario scenario) {
    return shifting(scenario).findAny().isPresent();
  }

  private static Stream<Intervention> shifting(Scenario scenario) {
    PointModel model = scenario.at(0);
    return scenario.model().interventions().stream().filter(one -> model.changesInRun(one.where()));
  }

  /** The events of an SBML model have not changed. */
  private static boolean firesAtStart(ConfigNode root, Trials trials) {
    Scenario scenario = trials.scenario();
    List<Expression> conditions =
        scenario.model().interventions().stream()
            .filter(one -> root.get("interventions").present())
            .flatMap(one -> one.condition().map(when -> Operator.AND.of(when, one.where())))
            .toList();
    long replicates =
        scenario.model().hasDraws() || scenario.model().initial().draws()
            ? Math.min(REPLICATES_TRIED, scenario.run().replicates())
            : 1;
    return !conditions.isEmpty()
        && IntStream.range(0, trials.count())
            .anyMatch(
                trial ->
                    LongStream.range(0, replicates)
                        .anyMatch(replicate -> holdsAtStart(conditions, trials, trial, replicate)));
  }

  private static boolean holdsAtStart(
      List<Expression> conditions, Trials trials, int trial, long replicate) {
    Trial drawn = trials.trial(trial, replicate);
    TrialSetup setup = trials.setup(drawn, drawn.goal());
    double[] state = new double[setup.pointModel().width()];
    for (int patch = 0; patch < setup.model().space().patches(); patch++) {
      // With and without an invasion's mutant.
      for (boolean withMutant : new boolean[] {false, true}) {
        setup
            .pointModel()
            .initialise(patch, state, 0, ReplicateDraws.start(drawn.key(replicate), patch));
        if (drawn.goal().start().isPresent()) {
          drawn.goal().start().get().apply(setup.pointModel(), patch, withMutant, state, 0);
        }
        for (Expression condition : conditions) {
          if (setup.pointModel().evaluate(condition, patch, 0, state, 0) != 0) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean lostCoordinate(Scenario scenario) {
    Set<Expression> filled =
        scenario.model().initial().table().stream()
            .map(InitialState.Column::target)
            .collect(Collectors.toSet());
    return scenario.space().coordinates().stream()
        .flatMap(map -> map.geographic() ? Stream.of("longitude", "latitude") : Stream.of("x", "y"))
        .mapToInt(scenario.parameters().stream().map(Definition::name).toList()::indexOf)
        .anyMatch(
            parameter -> parameter >= 0 && !filled.contains(new Expression.Parameter(parameter)));
  }

  /**
   * Whether its regular times were sums of a rounded interval, which miss today's in their last
   * digit. The second release rounded only where no interval had a unit or was a formula.
   */
  static boolean roundedTimes(ConfigNode root, Scenario scenario, Release release) {
    if (release == Release.SECOND) {
      return Stream.concat(
              Stream.of(root.get("run"), root.get("output"))
                  .flatMap(block -> block.entries().entrySet().stream()),
              root.get("interventions").items().stream()
                  .flatMap(item -> item.entries().entrySet().stream()))
          .filter(key -> key.getKey().matches("(patches-)?every|window"))
          .anyMatch(key -> isLong(Decimals.parse(key.getValue().text(""))));
    }
    return Stream.of(
                scenario.run().every(),
                scenario.model().numerics().window(),
                scenario.output().patchesEvery())
            .flatMapToDouble(OptionalDouble::stream)
            .anyMatch(ChangedReadings::isLong)
        || scenario.model().interventions().stream()
            .anyMatch(
                one ->
                    one.trigger() instanceof Intervention.Every every
                        && (isLong(every.first()) || isLong(every.interval())));
  }

  private static boolean isLong(double time) {
    return Double.isFinite(time)
        && Double.parseDouble(NumberText.rounded(time, LONGEST_PLAIN)) != time;
  }
}
