package dev.patchwork.scenario.space;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.expression.Operator;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.LinkRewriting;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.readers.ReaderContext;
import dev.patchwork.scenario.readers.StepsReader;
import java.util.stream.IntStream;

/**
 * Rewrites a scenario whose patches act on their neighbours for its method, or says why that cannot
 * be.
 */
public final class NeighbourCompletion {
  private static final double BYTES_PER_LINK = 60;

  private NeighbourCompletion() {}

  public static Scenario of(Scenario written, ConfigNode root, ReaderContext context) {
    root.origin().problems().throwIfAny();
    Landscape landscape = written.model().landscape();
    // A patch without links divides by its outflow of 0, but has no link to act on.
    context
        .requirements()
        .removeIf(
            one ->
                one.range() == RangeRequirement.Range.NOT_NEGATIVE
                    && one.formula().anyLeaf(landscape::isOutflow));
    Scenario guarded =
        written.changed(
            copy ->
                copy.movement =
                    written.model().movement().stream()
                        .map(
                            rate ->
                                rate.mapLeaves(
                                    leaf ->
                                        landscape.isOutflow(leaf)
                                                && !rate.readsLink()
                                                && hasSinks(written.space())
                                            ? Operator.IF.of(leaf, leaf, Expression.Constant.ONE)
                                            : leaf))
                        .toList());
    try {
      Model stepped = StepsReader.completed(guarded, root);
      Scenario scenario = guarded.with(LinkRewriting.of(stepped));
      if (scenario.model().neighbourhood().isPresent()) {
        check(written.with(stepped), root);
      }
      return scenario;
    } catch (LinkRewriting.Unsupported e) {
      ConfigNode movement = root.get("movement");
      throw (e.entry >= 0
              ? root.get("reactions").items().get(e.entry)
              : movement.isBlock() ? movement.get(written.species().get(~e.entry)) : movement)
          .fatal(String.valueOf(e.getMessage()));
    }
  }

  private static boolean hasSinks(Space space) {
    return IntStream.range(0, space.patches())
        .anyMatch(patch -> space.outflowWithLosses(patch) == 0);
  }

  private static void check(Scenario written, ConfigNode root) {
    double links = (double) written.space().linkCount();
    MethodTraits method = written.method();
    if (links == 0) {
      root.get("space")
          .warn("has no links, so nothing with a prime ever happens, and neighbours(...) is 0");
    }
    if (links > InputLimits.LINKS
        || links * BYTES_PER_LINK > (double) Runtime.getRuntime().maxMemory()) {
      root.get("space")
          .reject(
              "patches that read their neighbours need about "
                  + NumberText.rounded(links * BYTES_PER_LINK / (1 << 30), 2)
                  + " GiB for these "
                  + NumberText.exact(links)
                  + " links; use fewer, or give Java more, as in JAVA_OPTS=-Xmx16g");
    }
    if (method.hasWindow()
        && written.model().readouts().patchTerms().stream().anyMatch(Expression::readsNeighbours)) {
      root.get("observables")
          .reject(
              "under "
                  + method.key()
                  + ", neighbours(...) is as of the last exchange, and not of the sample; use run.method = exact or ode");
    }
  }
}
