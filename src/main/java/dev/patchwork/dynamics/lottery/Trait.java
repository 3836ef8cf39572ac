package dev.patchwork.dynamics.lottery;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Lottery;
import java.util.List;
import java.util.Locale;

/** The three traits of a lottery type. */
public enum Trait {
  /** Propagules for each adult and generation. */
  B(0, 1e50, 16),
  /** Competitive ability; only ratios matter. */
  C(1e-100, 1e100, 32),
  /** The probability of dying in a generation. */
  D(0, 1, 0);

  static final List<Trait> ALL = List.of(values());

  private final double least;
  private final double most;
  private final int shift;

  /** The bounds on b and c keep every product in a {@link TerritoryContest} finite. */
  Trait(double least, double most, int shift) {
    this.least = least;
    this.most = most;
    this.shift = shift;
  }

  /** As written in a scenario. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean admits(double value) {
    return value >= least && value <= most;
  }

  String range() {
    return "[" + NumberText.exact(least) + ", " + NumberText.exact(most) + "]";
  }

  /** Where a {@link Variant} keeps its steps. C is highest, so that equal c sort together. */
  int shift() {
    return shift;
  }

  Expression formula(Lottery.Type type) {
    return switch (this) {
      case B -> type.b();
      case C -> type.c();
      case D -> type.d();
    };
  }

  Lottery.Trait mutation(Lottery.Mutation mutation) {
    return switch (this) {
      case B -> mutation.b();
      case C -> mutation.c();
      case D -> mutation.d();
    };
  }
}
