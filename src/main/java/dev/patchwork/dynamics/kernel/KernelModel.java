package dev.patchwork.dynamics.kernel;

import dev.patchwork.dynamics.ReplacedStates;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.expression.CompiledShapes;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import dev.patchwork.model.Algorithm;
import dev.patchwork.model.Definition;
import dev.patchwork.model.Model;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionFlag;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model made ready for the event loop. A patch's record is the state that {@link PointModel} lays
 * out followed by the slots named here, and then by whatever its kernel caches.
 */
public final class KernelModel {
  /** Brackets of time without an event, after which a run without an end gives up. */
  public static final int MOST_IDLE = 1_000_000;

  /** The slots from {@link #leapSlot} that a patch has under leap. */
  public static final int LEAP_SLOTS = 8;

  private static final int SMALL_CHANNELS = 32;
  private static final int SMALL_SPECIES = 16;

  public final TrialSetup setup;
  public final ReactionNetwork network;
  public final int species;
  public final int reactions;

  /** The species that have a movement rate and somewhere to go. */
  public final int[] movers;

  /** The reactions, and under exact one hop for each mover. */
  public final List<EventChannel> channels = new ArrayList<>();

  /** Conditions on a patch that take it off the fast path: interventions, and its own outcomes. */
  public final List<Expression> alarms = new ArrayList<>();

  /** The outcomes, as conditions on an array of totals. */
  public final List<Expression> outcomes = new ArrayList<>();

  public final EventCodes codes;
  public final double[] constants;
  public final int[] watchedTerms;
  public final ReplacedStates.Need replacedStates;

  /** The first of the slots that leaps keep, up to {@link #nextSlot}. They start as 0. */
  public final int leapSlot;

  public final int nextSlot;
  public final int totalSlot;
  public final int outflowSlot;

  /** The number of events in the current window. */
  public final int firedSlot;

  /** Null unless a channel's rate reads the time. Its slots follow those above. */
  public final @Nullable TimedChannels timed;

  public final int cacheSlot;

  public KernelModel(TrialSetup setup) {
    this.setup = setup;
    PointModel pointModel = setup.pointModel();
    Model model = setup.model();
    network = (ReactionNetwork) model.population();
    species = network.species().size();
    reactions = network.reactions().size();
    leapSlot = pointModel.width();
    nextSlot = leapSlot + (model.method().leaps() ? LEAP_SLOTS : 0);
    totalSlot = nextSlot + 1;
    outflowSlot = nextSlot + 2;
    firedSlot = nextSlot + 3;

    boolean alone = model.space().patches() == 1;
    movers = IntStream.range(0, species).filter(s -> !alone && model.moves(s)).toArray();

    codes = new EventCodes(model, network, movers);
    RateSimplifier simplifier = new RateSimplifier(pointModel);
    for (Reaction reaction : network.reactions()) {
      channels.add(
          EventChannel.of(
              pointModel.localise(reaction.propensity()), reaction.changes(), simplifier));
    }
    for (int mover : model.method().hasWindow() ? new int[0] : movers) {
      Expression law =
          Operator.MULTIPLY.of(new Slot(mover), pointModel.localise(model.movement().get(mover)));
      EventChannel hop = EventChannel.of(law, List.of(new Reaction.Change(mover, -1)), simplifier);
      Expression everywhere = Operator.MULTIPLY.of(hop.rate(), new Slot(outflowSlot));
      channels.add(new EventChannel(everywhere, hop.changes(), hop.guards(), hop.signed()));
    }
    for (int i = 0; i < model.interventions().size(); i++) {
      if (model.interventions().get(i).trigger() instanceof Intervention.When when) {
        alarms.add(
            InterventionFlag.isStale(
                new Slot(pointModel.flag(i)),
                simplifier.hoist(pointModel.localise(when.condition()))));
      }
    }
    watchedTerms = setup.watchedTerms();
    for (Definition outcome : setup.outcomes()) {
      outcomes.add(
          simplifier.hoist(
              alone && watchedTerms.length > 0
                  ? inLonePatch(outcome.formula())
                  : outcome.formula()));
    }
    if (alone) {
      alarms.addAll(outcomes);
    }
    timed =
        channels.stream()
                .anyMatch(
                    c ->
                        pointModel.timeSlots().count() > 0
                            && c.rate().anyLeaf(pointModel.timeSlots()::contains))
            ? new TimedChannels(pointModel, channels, firedSlot + 1)
            : null;
    cacheSlot = timed == null ? firedSlot + 1 : timed.end;
    constants = simplifier.constants();
    replacedStates = ReplacedStates.Need.of(setup);
  }

  /** Compiles formulas in the {@link #constants}, and has them follow each binding. */
  public CompiledShapes shapes(List<Expression> formulas) {
    CompiledShapes shapes = CompiledShapes.compile(formulas, constants);
    setup.pointModel().values().follow(() -> shapes.bind(constants));
    return shapes;
  }

  /** There a sum over patches is its only term. */
  private Expression inLonePatch(Expression outcome) {
    return outcome.mapLeaves(
        leaf ->
            leaf instanceof Slot slot && slot.index() >= species
                ? setup.placedTerm(slot.index(), 0)
                : leaf);
  }

  /** The first of a kernel's {@link KernelFactory#remembered} slots. */
  public int rememberedSlot() {
    return firedSlot + 1;
  }

  public boolean leaps() {
    return nextSlot > leapSlot;
  }

  /** Whether a model of so many channels and species can be {@link #isSmall small}. */
  public static boolean hasFewParts(int channels, int species) {
    return channels <= SMALL_CHANNELS && species <= SMALL_SPECIES;
  }

  public double maxCount() {
    return setup.model().numerics().maxCount();
  }

  /** Whether its kernel bounds the rates over counts. One that bounds them over time does not. */
  public boolean rejects() {
    return timed == null && setup.model().numerics().algorithm() == Algorithm.REJECTION;
  }

  /** Whether all its rates fit one method, and are worth computing at every event. */
  public boolean isSmall() {
    int nodes =
        Stream.of(channels.stream().map(EventChannel::rate), alarms.stream(), outcomes.stream())
            .flatMap(formulas -> formulas)
            .mapToInt(JavaSource::nodes)
            .sum();
    return hasFewParts(channels.size(), species) && nodes <= JavaSource.METHOD_NODES;
  }

  /** Ascending. */
  public int[] speciesIn(Expression formula) {
    BitSet read = new BitSet();
    formula.forEachLeaf(
        leaf -> {
          if (leaf instanceof Slot slot && slot.index() < species) {
            read.set(slot.index());
          }
        });
    return read.stream().toArray();
  }

  /** For each species, the places of the formulas that read it, ascending. */
  public int[][] readersOf(List<Expression> formulas) {
    return RateDependencies.inverse(formulas.stream().map(this::speciesIn).toList(), species);
  }
}
