package dev.patchwork.run.scheduling;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Operator;
import dev.patchwork.expression.ValueRange;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.run.estimates.SizeEstimate;
import dev.patchwork.run.estimates.StartingRates;
import dev.patchwork.study.Trials;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * How a run is spread over threads. It changes the speed and never the result.
 *
 * @param coordinators how many replicates run side by side
 * @param hosted whether each coordinator hosts its replicate's only block itself
 */
public record ThreadPlan(int patchesPerActor, int coordinators, boolean hosted) {
  /** The patches whose state fits a core's cache. */
  private static final int TILE = 10_000;

  /** Under exact, a smaller block spends more on its borders than a further thread gains. */
  private static final int SMALLEST_BLOCK = 400;

  /** The events between exchanges that make an actor's messages cheap beside them. */
  private static final int WORTH_AN_ACTOR = 5000;

  /** With this many patches for each thread, vector lanes make blocks the faster. */
  private static final int LANES_PER_BLOCK = 8;

  /** The share of active patches below which a start is an introduction into empty space. */
  private static final double SPARSE = 0.1;

  /** With more times of transfers, several blocks would do little but wait for each other. */
  private static final int MOST_STOPS = 10_000;

  public static ThreadPlan of(Trials trials, int threads) {
    Scenario scenario = trials.scenario();
    int patches = scenario.space().patches();
    if (scenario.method().isRateEquations()) {
      return new ThreadPlan(patches, (int) Math.min(threads, trials.replicates()), true);
    }
    int perActor =
        Math.min(
            patches, scenario.engine().patchesPerActor().orElseGet(() -> auto(trials, threads)));
    boolean onlyOneFits =
        patches > TILE && !(perActor == patches && fitsSideBySide(scenario, threads));
    boolean sharesThreads =
        onlyOneFits || (patches / perActor >= threads && patches > SMALLEST_BLOCK);
    int coordinators = sharesThreads ? 1 : (int) Math.min(threads, trials.replicates());
    return new ThreadPlan(perActor, coordinators, perActor == patches);
  }

  private static int auto(Trials trials, int threads) {
    Scenario scenario = trials.scenario();
    int patches = scenario.space().patches();
    // The trajectories of a rare event are short, and each would cost every block several messages.
    if (patches == 1
        || scenario.run().plan().rare().isPresent()
        || (patches <= TILE && (threads == 1 || trials.replicates() >= threads))) {
      return patches;
    }

    TrialSetup setup = trials.setup(0);
    MethodTraits method = scenario.method();
    boolean hopsOneByOne = method.isEventByEvent();
    if (setup.watchedTerms().length > 0 && hopsOneByOne) {
      // Several blocks would have to trace every window, which costs more than threads gain.
      return patches;
    }
    if (hopsOneByOne) {
      if (stopsOften(scenario)) {
        return patches;
      }
      if (scenario.model().neighbourhood().isPresent()) {
        int blocks = threads * ((patches - 1) / (threads * TILE) + 1);
        return scenario.space().grid().isEmpty() || patches < 10 * SMALLEST_BLOCK
            ? patches
            : (patches - 1) / blocks + 1;
      }
    }
    StartingRates activity = StartingRates.of(setup);
    if (activity.share() < SPARSE && !scenario.outcomes().isEmpty()) {
      // Each window of several blocks visits every patch, which the few events would not pay for.
      boolean sideBySide = trials.replicates() >= threads && fitsSideBySide(scenario, threads);
      if (sideBySide || endsWhileSmall(setup)) {
        return patches;
      }
    }
    double blocks;
    // A patch's events between two messages.
    double alone;
    if (hopsOneByOne) {
      alone = activity.reactions() / activity.hops();
      // Without a lattice nearly every link may cross.
      if (!(scenario.space().grid().isPresent() || alone > 10)) {
        return patches;
      }
      blocks = alone > WORTH_AN_ACTOR ? threads : (double) patches / SMALLEST_BLOCK;
    } else {
      double window =
          method.hasWindow() && method.hasEvents()
              ? scenario.model().numerics().window().orElse(1)
              : 0;
      alone = (activity.reactions() + activity.hops()) * window;
      // A leap costs as much as some dozens of events, however many it holds.
      alone = method.leaps() ? Math.min(alone, 200) : alone;
      blocks = patches * (alone + 20) / WORTH_AN_ACTOR;
    }
    return cut(
        trials,
        threads,
        blocks,
        Math.min(
            alone,
            activity.reactions()
                * Math.min(scenario.until(), scenario.run().every().orElse(Double.MAX_VALUE))));
  }

  private static boolean stopsOften(Scenario scenario) {
    return scenario
        .model()
        .forcing()
        .transfers()
        .filter(moves -> DoubleStream.of(moves.times()).distinct().count() > MOST_STOPS)
        .isPresent();
  }

  /** The patches of an actor, where the work would pay for so many blocks. */
  private static int cut(Trials trials, int threads, double blocks, double eventsBetweenMessages) {
    int patches = trials.scenario().space().patches();
    if (deservesAnActor(eventsBetweenMessages, patches)
        && !(patches >= LANES_PER_BLOCK * threads
            && trials.generating().filter(Dynamics.Generating::gainsFromBlocks).isPresent())) {
      return 1;
    }
    int used = (int) Math.max(1, Math.min(threads, blocks));
    int tiles = (patches - 1) / (used * TILE) + 1;
    return (patches - 1) / (used * tiles) + 1;
  }

  /**
   * Whether an actor for each patch is about as fast as blocks. Many actors also crowd the cache.
   */
  private static boolean deservesAnActor(double eventsBetweenMessages, int patches) {
    return patches <= TILE
        && eventsBetweenMessages > (patches <= SMALLEST_BLOCK ? 1 : 4) * WORTH_AN_ACTOR;
  }

  private static boolean fitsSideBySide(Scenario scenario, int threads) {
    return 4 * threads * SizeEstimate.ofPatches(scenario)
        < (double) Runtime.getRuntime().maxMemory();
  }

  /** Whether an outcome ends a replicate before some species could fill a tile. */
  private static boolean endsWhileSmall(TrialSetup setup) {
    int species = setup.model().species().size();
    ValueRange[] totals = new ValueRange[setup.model().measures()];
    Arrays.fill(totals, new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
    for (int s = 0; s < species; s++) {
      Arrays.fill(totals, 0, species, new ValueRange(0, InputLimits.COUNT));
      totals[s] = new ValueRange(TILE, InputLimits.COUNT);
      if (setup.outcomes().stream()
          .anyMatch(
              o ->
                  o.formula().anyLeaf(Expression.Slot.class::isInstance)
                      && ValueRange.of(
                              Operator.NOT.of(o.formula()), totals, setup.pointModel().parameters())
                          .surelyFalse())) {
        return true;
      }
    }
    return false;
  }
}
