package dev.patchwork.dynamics;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Assignment;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.PointModel;
import dev.patchwork.model.interventions.Intervention;
import dev.patchwork.model.interventions.InterventionFlag;
import dev.patchwork.random.Distribution;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** Applies a scenario's interventions to one patch's state, under any method. */
public final class Interventions {
  /** Interventions that may set each other off at one instant. */
  private static final int CHAIN_LIMIT = 1000;

  /** Leaves room for the {@link ReplacedState#stage stages} of all that a timed one sets off. */
  private static final int STAGES_PER_TIMED = 1 << 20;

  private final PointModel pointModel;
  private final List<Intervention> all;
  private final ReplacedStates brief;
  private final WhenConditions triggers;

  /** Where the patch in hand stands among the instant's interventions. */
  private int stage;

  /** A scenario starts in the state that its timed interventions of time 0 leave. */
  private boolean started;

  /** What the method supplies. */
  public interface Patch {
    /** How many of {@code count} individuals remain when each does with a probability. */
    double thin(double count, double probability);

    /** The next bits of the patch's own stream. */
    long randomBits();

    /** Called when the state shows an intervention's effect. */
    void applied(int intervention);

    /** What will put the patch back as it is now, given its state. */
    default Runnable restorer(double[] state, int offset, int width) {
      double[] saved = Arrays.copyOfRange(state, offset, offset + width);
      return () -> System.arraycopy(saved, 0, state, offset, width);
    }
  }

  /** An intervention that cannot be applied. The message is a {@link PatchFault}'s cause. */
  public static final class Impossible extends Exception {
    private static final long serialVersionUID = 1;

    private final String reason;

    Impossible(String reason) {
      super(reason, null, false, false);
      this.reason = reason;
    }

    public String reason() {
      return reason;
    }
  }

  /** Without regard to outcomes. */
  public Interventions(PointModel pointModel) {
    this(pointModel, ReplacedStates.Need.NONE);
  }

  public Interventions(PointModel pointModel, ReplacedStates.Need need) {
    this.pointModel = pointModel;
    all = pointModel.model().interventions();
    brief = new ReplacedStates(pointModel.model().species().size(), need);
    triggers = new WhenConditions(pointModel);
  }

  public ReplacedStates replacedStates() {
    return brief;
  }

  /**
   * Takes in the environment, fires the {@code when} interventions that have turned true, then each
   * timed one that is due in this patch, each followed by those it turns true. One that holds at
   * the start has its place in the list.
   */
  public void apply(
      TimedChanges due, int patch, double time, double[] state, int offset, Patch host)
      throws Impossible {
    stage = 0;
    started = time > 0;
    if (due.environment().length > 0) {
      List<Integer> shared = pointModel.model().forcing().environmentParameters();
      for (int i = 0; i < shared.size(); i++) {
        pointModel.assign(
            new Expression.Parameter(shared.get(i)), due.environment()[i], state, offset);
      }
      pointModel.derive(state, offset);
    }
    triggers.postponed.clear();
    if (time == 0 && due.interventions().length > 0) {
      triggers.postponeRising(patch, state, offset);
    }
    trigger(patch, time, state, offset, host);
    for (int index : due.interventions()) {
      release(index, patch, time, state, offset, host);
      if (patch == due.sentTo()
          || pointModel.evaluate(all.get(index).where(), patch, time, state, offset) != 0) {
        if (!(all.get(index).trigger() instanceof Intervention.When)) {
          stage = (index + 1) * STAGES_PER_TIMED;
        }
        fire(index, patch, time, state, offset, host);
        started = true;
        trigger(patch, time, state, offset, host);
      }
    }
    release(all.size(), patch, time, state, offset, host);
  }

  private void release(int before, int patch, double time, double[] state, int offset, Patch host)
      throws Impossible {
    if (triggers.postponed.previousSetBit(before - 1) >= 0) {
      triggers.postponed.clear(0, before);
      trigger(patch, time, state, offset, host);
    }
  }

  private void trigger(int patch, double time, double[] state, int offset, Patch host)
      throws Impossible {
    Deque<Integer> waiting = new ArrayDeque<>();
    for (int fired = 0; ; fired++) {
      triggers.update(patch, state, offset, waiting);
      if (waiting.isEmpty()) {
        return;
      }
      int next = waiting.remove();
      if (fired == CHAIN_LIMIT) {
        throw impossible(next, "and others set each other off without end");
      }
      fire(next, patch, time, state, offset, host);
    }
  }

  private void fire(int index, int patch, double time, double[] state, int offset, Patch host)
      throws Impossible {
    if (brief.active()) {
      brief.before(
          index,
          ++stage,
          started,
          patch,
          time,
          state,
          offset,
          host.restorer(state, offset, pointModel.width()));
    }
    double[] before = Arrays.copyOfRange(state, offset, offset + pointModel.width());
    for (Assignment set : all.get(index).set()) {
      double value =
          pointModel.evaluate(
              set.value(), patch, time, before, 0, () -> (double) (host.randomBits() >>> 11));
      if (Double.isNaN(value) && set.value().draws()) {
        throw impossible(
            index,
            "draws with impossible arguments (binomial needs a whole number: use round, or keep)");
      }
      pointModel.assign(set.target(), checked(index, set.target(), value), state, offset);
    }
    pointModel.derive(state, offset);
    for (Assignment keep : all.get(index).keep()) {
      double probability = pointModel.evaluate(keep.value(), patch, time, before, 0);
      if (!(probability >= 0 && probability <= 1)) {
        throw impossible(index, "keeps with probability " + NumberText.exact(probability));
      }
      int slot = offset + ((Expression.Slot) keep.target()).index();
      state[slot] = host.thin(state[slot], probability);
    }
    if (pointModel.flag(index) >= 0) {
      int flag = offset + pointModel.flag(index);
      state[flag] = InterventionFlag.fired(state[flag]);
    }
    host.applied(index);
    if (brief.active()) {
      brief.after(patch, state, offset);
    }
  }

  private double checked(int index, Expression target, double value) throws Impossible {
    String to = " to " + NumberText.exact(value);
    if (target instanceof Expression.Parameter parameter) {
      if (!Double.isFinite(value)) {
        throw impossible(
            index, "sets " + pointModel.model().parameters().get(parameter.index()).name() + to);
      }
      return value;
    }
    String sets =
        "sets " + pointModel.model().species().get(((Expression.Slot) target).index()) + to;
    MethodTraits method = pointModel.model().method();
    if (!((value >= 0 || pointModel.model().population().signed())
        && Math.abs(value) <= method.largestCount())) {
      throw impossible(index, sets + ", which is no count,");
    }
    if (!method.wholeCounts()) {
      return value;
    }
    if (!Distribution.isWhole(value)) {
      throw impossible(index, sets + ", which is not whole (use round, or keep),");
    }
    return Math.abs(Math.rint(value));
  }

  private Impossible impossible(int index, String what) {
    return new Impossible("intervention '" + all.get(index).name() + "' " + what);
  }
}
