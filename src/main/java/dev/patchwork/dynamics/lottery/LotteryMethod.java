package dev.patchwork.dynamics.lottery;

import dev.patchwork.dynamics.Dynamics;
import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.MethodTraits.Has;
import dev.patchwork.model.Model;
import java.util.Locale;
import java.util.stream.Stream;

/** The lottery's methods, which differ in their contest and in whether they draw from it. */
public enum LotteryMethod implements Method {
  EXACT,
  EXPECTED,
  MEAN_FIELD,
  CLASSIC;

  public static LotteryMethod of(Model model) {
    return Stream.of(values())
        .filter(method -> method.key().equals(model.method().key()))
        .findFirst()
        .orElseThrow();
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public MethodTraits traits() {
    return this == EXACT
        ? new MethodTraits(key(), Has.GENERATIONS, Has.EVENTS, Has.WHOLE_COUNTS, Has.NOISE)
        : new MethodTraits(key(), Has.GENERATIONS, Has.EVENTS);
  }

  @Override
  public Dynamics compile(TrialSetup setup) {
    return new LotteryDynamics(setup);
  }

  /** For one thread. {@code exact} draws from that of {@code expected}. */
  public TerritoryContest contest() {
    return switch (this) {
      case EXACT, EXPECTED -> new ExpectedContest();
      case MEAN_FIELD -> new MeanFieldContest();
      case CLASSIC -> new ClassicContest();
    };
  }
}
