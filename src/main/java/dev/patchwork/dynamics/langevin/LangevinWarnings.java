package dev.patchwork.dynamics.langevin;

import dev.patchwork.dynamics.HopProbabilityWarnings;
import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Model;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts into words what a {@link ValidityMonitor} has measured. */
final class LangevinWarnings {
  /** The share of its time that any other species may spend at small counts. */
  private static final double TOLERATED = 0.05;

  private final Model model;
  private final ValidityMonitor.Watched watched;
  private final int species;

  LangevinWarnings(Model model, ValidityMonitor.Watched watched) {
    this.model = model;
    this.watched = watched;
    species = model.species().size();
  }

  List<RunWarning> warnings(ValidityReadings readings) {
    List<RunWarning> warnings = new ArrayList<>(HopProbabilityWarnings.of(model, readings));
    if (!readings.isEmpty()) {
      smallCounts(readings.sums()).ifPresent(warnings::add);
      longStep(readings.maxima()).ifPresent(warnings::add);
      zeroedRates(readings.sums()).ifPresent(warnings::add);
    }
    return warnings;
  }

  private Optional<RunWarning> smallCounts(double[] sums) {
    IntToDoubleFunction share =
        s -> sums[ValidityMonitor.SMALL * species + s] / sums[ValidityMonitor.ACTIVE * species + s];
    List<Integer> scarce =
        IntStream.range(0, species)
            .filter(
                s ->
                    share.applyAsDouble(s) > TOLERATED
                        || (watched.breeds.get(s)
                            && sums[ValidityMonitor.VERY_SMALL * species + s] > 0))
            .boxed()
            .sorted(Comparator.comparingDouble(s -> -share.applyAsDouble(s)))
            .toList();
    if (scarce.isEmpty()) {
      return Optional.empty();
    }
    String named =
        scarce.stream()
            .limit(5)
            .map(
                s ->
                    model.species().get(s)
                        + " for "
                        + NumberText.rounded(100 * share.applyAsDouble(s), 2)
                        + "% of its time")
            .collect(Collectors.joining(", "));
    return Optional.of(
        new RunWarning(
            "small counts",
            share.applyAsDouble(scarce.get(0)),
            "a patch held fewer than "
                + ValidityMonitor.FEW
                + " of "
                + named
                + (scarce.size() > 5 ? ", and of " + (scarce.size() - 5) + " more species" : "")
                + ". At such small counts sde can be far off, also in its means; use run.method = exact"
                + (watched.moves.isEmpty() ? "" : " or split")));
  }

  private Optional<RunWarning> longStep(double[] maxima) {
    return IntStream.range(0, species)
        .boxed()
        .max(Comparator.comparingDouble(s -> maxima[species + s]))
        .filter(s -> maxima[species + s] > ValidityMonitor.LONGEST_STEP)
        .map(
            s ->
                new RunWarning(
                    "long step",
                    maxima[species + s],
                    "one step of sde replaced or removed up to "
                        + NumberText.rounded(100 * maxima[species + s], 2)
                        + "% of "
                        + model.species().get(s)
                        + " during the run, which is too coarse; use a run.window well below "
                        + NumberText.rounded(
                            model.numerics().window().orElseThrow() / maxima[species + s], 2)
                        + ", or run.method = exact"));
  }

  private Optional<RunWarning> zeroedRates(double[] sums) {
    int first = ValidityMonitor.REACTIONS * species;
    return IntStream.range(0, watched.reactions.size())
        .boxed()
        .max(Comparator.comparingDouble(r -> sums[first + r]))
        .filter(r -> sums[first + r] > 0)
        .map(
            r ->
                new RunWarning(
                    "rate taken as zero",
                    sums[first + r],
                    "sde took the rate of reaction '"
                        + watched.reactions.get(r).name()
                        + "' as zero in "
                        + NumberText.exact(sums[first + r])
                        + " steps, as it was negative between two whole counts; check the result with run.method = exact"));
  }
}
