package dev.patchwork.dynamics.methods;

import dev.patchwork.dynamics.Method;
import dev.patchwork.dynamics.exact.ExactMethod;
import dev.patchwork.dynamics.langevin.LangevinMethod;
import dev.patchwork.dynamics.leap.LeapMethod;
import dev.patchwork.dynamics.lottery.LotteryMethod;
import dev.patchwork.dynamics.ode.OdeMethod;
import dev.patchwork.dynamics.split.SplitMethod;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import java.util.List;
import java.util.stream.Stream;

/** Every method that a scenario can name. The first for each kind of population is its default. */
public final class Methods {
  public static final List<Method> ALL =
      Stream.<Method>concat(
              Stream.of(
                  new ExactMethod(),
                  new SplitMethod(),
                  new LeapMethod(),
                  new LangevinMethod(),
                  new OdeMethod()),
              Stream.of(LotteryMethod.values()))
          .toList();

  private Methods() {}

  /** Those for a lottery, or those for reactions. */
  public static List<MethodTraits> serving(boolean lottery) {
    return ALL.stream()
        .map(Method::traits)
        .filter(traits -> traits.inGenerations() == lottery)
        .toList();
  }

  public static Method of(Model model) {
    return ALL.stream()
        .filter(method -> method.traits().all().equals(model.method().all()))
        .filter(
            method ->
                model.numerics().exactSteps().isPresent() || method.traits().equals(model.method()))
        .findFirst()
        .orElseThrow();
  }
}
