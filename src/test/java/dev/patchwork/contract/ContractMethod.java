package dev.patchwork.contract;

import dev.patchwork.contract.reference.Forecast;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Every method and sampler, with what it promises. */
public enum ContractMethod {
  EXACT(800, 1),
  SPLIT(240, 1),
  EXACT_BY_REJECTION(500, 1),
  SPLIT_BY_REJECTION(100, 1),
  LEAP(40, 200),
  SDE(40, 200),
  ODE(1, 1);

  private final int smallReplicates;
  private final int largeReplicates;

  ContractMethod(int smallReplicates, int largeReplicates) {
    this.smallReplicates = smallReplicates;
    this.largeReplicates = largeReplicates;
  }

  /** The relative error that it is allowed: half the default tolerance, if it approximates. */
  double statedError() {
    return hasWindow() ? 0.015 : 0;
  }

  boolean hasWindow() {
    return Set.of("split", "leap", "sde").contains(method());
  }

  List<Forecast> forecasts(ContractCase test) {
    return this == ODE ? test.noiseless : test.noisy;
  }

  /**
   * A draw from a binomial needs whole counts, and swaps need single events or ode. At small counts
   * sde promises the Langevin equation's course, for which there is no reference, but outcomes must
   * be right.
   */
  boolean hasReference(ContractCase test) {
    return !(this == ODE && test.model.isRandomWithoutNoise())
        && !(this == SDE
            && (test.model.thinsByDraws || (test.model.isSmall() && test.model.outcomes.isEmpty())))
        && !((this == LEAP || this == SDE) && test.model.changesBothEnds);
  }

  /** Whether it must give an answer here. Elsewhere it may refuse. */
  boolean isValidFor(ContractCase test) {
    return !test.model.unsupported && !(this == SDE && test.model.isSmall());
  }

  boolean isForSmallCounts() {
    return smallReplicates > largeReplicates;
  }

  String key() {
    return toString().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  private String method() {
    return key().split(" ")[0];
  }

  boolean rejects() {
    return key().endsWith("rejection");
  }

  /** Two cases in three leave the steps to the product. */
  String settings(ModelSpec model, int index) {
    return "run.method = "
        + method()
        + "\n"
        + (rejects() ? "run.algorithm = rejection\n" : "")
        + (hasWindow() && (index % 3 == 0 || model.window > 0.05)
            ? "run.window = " + model.window + "\n"
            : "");
  }

  /**
   * A step costs the same in every patch, so fewer patches afford a closer look at the variance.
   */
  int replicates(ModelSpec model) {
    int replicates = model.isSmall() ? smallReplicates : largeReplicates;
    int patches = hasWindow() && !model.isSmall() ? model.space.patches() : 1;
    return Math.max(1, replicates / model.points().size() / patches);
  }
}
