package dev.patchwork.dynamics.ode;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.PathBounds;
import dev.patchwork.expression.PathBoundsEvaluator;
import dev.patchwork.model.Model;
import dev.patchwork.model.RunFailure;
import dev.patchwork.observation.RunWarning;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** Notes, once each, the ways in which a run of the rate equations may not mean what it seems. */
final class OdeWarnings {
  /** Below zero by less than this share of its terms, a value is zero within the run's error. */
  private static final double ERROR = 1e-7;

  /** Of each kind. */
  private static final int MOST = 5;

  private final Model model;
  private final RateEquations equations;
  private final List<RunWarning> warnings = new ArrayList<>();
  private final BitSet rates = new BitSet();
  private final BitSet amounts = new BitSet();
  private final BitSet extinctions = new BitSet();
  private boolean unsure;

  OdeWarnings(Model model, RateEquations equations) {
    this.model = model;
    this.equations = equations;
  }

  List<RunWarning> warnings() {
    return List.copyOf(warnings);
  }

  /** Looks at a step that began at a time, up to the share of it that is taken. */
  void review(DormandPrinceStep step, double time, double taken) {
    BitSet suspects = equations.mayBeNegative();
    for (int r = suspects.nextSetBit(0); r >= 0; r = suspects.nextSetBit(r + 1)) {
      if (!rates.get(r) && rates.cardinality() < MOST) {
        reviewRate(r, step, time, taken);
      }
    }
    int species = equations.scales().species();
    for (int i = 0; equations.signed() && i < step.to().length; i++) {
      double depth = equations.scales().overshoot(i % species);
      if (step.to()[i] < depth && !amounts.get(i % species) && amounts.cardinality() < MOST) {
        int entry = i;
        FirstChangeSearch fall = new FirstChangeSearch(0);
        fall.search((a, b) -> step.between(entry, a, b), e -> e.last() < depth, e -> true);
        if (fall.after() <= taken) {
          amounts.set(i % species);
          warn(
              "below 0: " + i % species,
              model.species().get(i % species)
                  + " falls below 0 "
                  + place(i / species, time + fall.after() * step.length())
                  + ", as SBML allows under ode; a kinetic law goes on taking it when it is used up");
        }
      }
    }
  }

  private void reviewRate(int rate, DormandPrinceStep step, double time, double taken) {
    Expression law = equations.laws().get(rate);
    int moving = rate - equations.rateLaws().reactions().size();
    Predicate<PathBounds> negative = e -> e.last() < -ERROR * e.size();
    Predicate<PathBounds> quiet = e -> !(e.low() < -ERROR * e.size()) || e.keepsSign();
    FirstChangeSearch fall = new FirstChangeSearch(0);
    int where = -1;
    for (int p = 0; p < equations.patches(); p++) {
      int patch = p;
      double earliest = fall.after();
      if (moving < 0 || step.from()[patch * equations.scales().species() + moving] > 0) {
        fall.search(
            (a, b) -> PathBoundsEvaluator.of(law, equations.along(step, patch, a, b)),
            negative,
            quiet);
      }
      where = fall.after() < earliest ? patch : where;
    }
    if (fall.after() <= taken) {
      rates.set(rate);
      warn(
          "negative rate: " + rate,
          equations.rateLaws().name(rate)
              + " has a negative rate, first "
              + place(where, time + fall.before() * step.length())
              + (moving < 0
                  ? "; ode runs it backwards there, which a stochastic method cannot do"
                  : "; nobody moves while it is negative"));
    }
  }

  /** A condition was met because a decaying count came to be read as zero. */
  void extinction(int species, int patch, double time, double count) {
    if (!extinctions.get(species) && extinctions.cardinality() < MOST) {
      extinctions.set(species);
      warn(
          "decay: " + species,
          model.species().get(species)
              + " only decays towards 0, and a condition took it for 0 at "
              + NumberText.rounded(count, 3)
              + " "
              + place(patch, time)
              + "; that is no extinction time of individuals, so compare it with a threshold of"
              + " your own or use a stochastic method");
    }
  }

  /** Refuses a count that could grow again, but has fallen too low to be followed. */
  void reviewDeclines(DeepDeclines declines, double[] counts, double time) {
    int entry = declines.returning(counts);
    if (entry >= 0) {

      int species = equations.scales().species();
      throw new RunFailure(
          model.species().get(entry % species)
              + " could grow again "
              + place(entry / species, time)
              + ", but had fallen below "
              + NumberText.exact(DeepDeclines.LOWEST)
              + ", which is too low for ode to follow; no individual would be left there, so use a stochastic method, or let some immigrate");
    }
  }

  /** A condition stayed too near its threshold to tell. */
  void unsure(double time) {
    if (!unsure) {
      unsure = true;
      warn(
          "near a threshold",
          "a condition stays so near its threshold at time "
              + NumberText.rounded(time, 6)
              + " that ode cannot rule out its being met for an instant");
    }
  }

  private String place(int patch, double time) {
    String when = "at time " + NumberText.rounded(time, 6);
    return model.space().patches() == 1
        ? when
        : "in patch " + model.space().name(patch) + " " + when;
  }

  private void warn(String topic, String text) {
    warnings.add(new RunWarning(topic, 0, text));
  }
}
