package dev.patchwork.contract;

import dev.patchwork.contract.reference.Forecast;
import dev.patchwork.contract.reference.ModelSpec;
import java.util.List;
import java.util.Locale;

/** Every method and sampler, with what it promises. */
public enum ContractMethod {
  EXACT(800, 1) {
    @Override
    double statedError(ContractCase test) {
      return 0;
    }
  },

  SPLIT(240, 1) {
    @Override
    double statedError(ContractCase test) {
      return Math.min(
          test.model.readsNeighbours ? test.coarseness.stepError() : test.coarseness.hopError(),
          SAFE_HOP);
    }

    @Override
    boolean hasWindow() {
      return true;
    }
  },

  EXACT_BY_REJECTION(500, 1) {
    @Override
    double statedError(ContractCase test) {
      return EXACT.statedError(test);
    }
  },

  SPLIT_BY_REJECTION(100, 1) {
    @Override
    double statedError(ContractCase test) {
      return SPLIT.statedError(test);
    }

    @Override
    boolean hasWindow() {
      return true;
    }
  },

  LEAP(60, 240) {
    @Override
    int replicates(ModelSpec model) {
      return Math.max(1, super.replicates(model) / (model.isSmall() ? 1 : model.space.patches()));
    }

    /** A third of the default tolerance. */
    @Override
    double statedError(ContractCase test) {
      return SPLIT.statedError(test) + (test.model.isSmall() ? 0 : 0.01);
    }

    @Override
    boolean hasWindow() {
      return true;
    }
  },

  SDE(4, 420) {
    /**
     * A step costs the same in every patch, so fewer patches afford a closer look at the variance.
     */
    @Override
    int replicates(ModelSpec model) {
      return Math.max(1, super.replicates(model) / model.space.patches());
    }

    @Override
    double statedError(ContractCase test) {
      return Math.min(test.coarseness.stepError(), SAFE_HOP);
    }

    @Override
    boolean hasWindow() {
      return true;
    }

    @Override
    boolean isValidFor(ContractCase test) {
      return !test.model.isSmall() && super.isValidFor(test);
    }

    @Override
    boolean mustWarn(ContractCase test) {
      return test.model.isSmall() || super.mustWarn(test);
    }
  },

  ODE(1, 1) {
    @Override
    double statedError(ContractCase test) {
      return 0;
    }

    @Override
    List<Forecast> forecasts(ContractCase test) {
      return test.noiseless;
    }
  };

  /** The hop probability above which a warning is promised. */
  private static final double SAFE_HOP = 0.25;

  private final int smallReplicates;
  private final int largeReplicates;

  ContractMethod(int smallReplicates, int largeReplicates) {
    this.smallReplicates = smallReplicates;
    this.largeReplicates = largeReplicates;
  }

  /** The relative error that the method's documentation allows without a warning. */
  abstract double statedError(ContractCase test);

  boolean hasWindow() {
    return false;
  }

  List<Forecast> forecasts(ContractCase test) {
    return test.noisy;
  }

  /** A draw from a binomial needs whole counts, which sde lacks, and swaps need exact or ode. */
  boolean hasReference(ContractCase test) {
    return !(this == ODE && test.model.isRandomWithoutNoise())
        && !(this == SDE && test.model.thinsByDraws)
        && !(hasWindow() && test.model.changesBothEnds);
  }

  /** Whether the case is in the range for which the method is meant. */
  boolean isValidFor(ContractCase test) {
    return !test.model.unsupported
        && (!hasWindow() || test.coarseness.hopProbability() <= SAFE_HOP);
  }

  /** Whether the case is surely outside it. An outcome may stop a run before it gets there. */
  boolean mustWarn(ContractCase test) {
    return hasWindow()
        && test.model.outcomes.isEmpty()
        && test.coarseness.hopProbability() > 1.2 * SAFE_HOP;
  }

  /** Whether the method says before the run that it may be off here. */
  boolean promisesWarning(ContractCase test) {
    return !test.model.isSmall()
        && (this == SDE
            ? test.model.hasConditionalIntervention()
            : this == LEAP && test.model.hasSpace() && !test.model.outcomes.isEmpty());
  }

  /** Only an approximation is excused, and only by a warning that advises a better one. */
  boolean isExcusedBy(String warning) {
    boolean aboutThis = warning.matches("(?s).*\\b(" + method() + "|hop probability)\\b.*");
    return hasWindow() && aboutThis && warning.matches("(?s).*(run\\.window|method( ?=)? exact).*");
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

  String settings(ModelSpec model) {
    return "run.method = "
        + method()
        + "\n"
        + (rejects() ? "run.algorithm = rejection\n" : "")
        + (hasWindow() ? "run.window = " + model.window + "\n" : "");
  }

  int replicates(ModelSpec model) {
    int replicates = model.isSmall() ? smallReplicates : largeReplicates;
    return Math.max(1, replicates / model.points().size());
  }
}
