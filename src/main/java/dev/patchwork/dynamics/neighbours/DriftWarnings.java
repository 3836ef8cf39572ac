package dev.patchwork.dynamics.neighbours;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.Model;
import dev.patchwork.observation.RunWarning;
import dev.patchwork.observation.ValidityReadings;
import java.util.List;
import java.util.stream.Stream;

/** Judges how far the views of {@link ViewSharing} have drifted between exchanges. */
public final class DriftWarnings {
  /** A mean share by which sums may change between two exchanges without a warning. */
  private static final double SAFE_DRIFT = 0.1;

  private DriftWarnings() {}

  /** A method's own warnings, and one more if neighbours change too fast for it. */
  public static List<RunWarning> addedTo(
      List<RunWarning> own, Model model, ValidityReadings readings) {
    double mean =
        model.neighbourhood().isEmpty() || model.space().patches() == 1
            ? 0
            : ViewSharing.meanDrift(readings);
    if (!(mean > SAFE_DRIFT)) {
      return own;
    }
    String text =
        "%s reads neighbours as of the last exchange, and what it reads changed by %s%% between two, so the results may be biased; use a run.window under %s, or run.method = exact"
            .formatted(
                model.method().key(),
                NumberText.rounded(100 * mean, 2),
                NumberText.rounded(model.numerics().window().orElse(0) * SAFE_DRIFT / mean / 2, 1));
    return Stream.concat(own.stream(), Stream.of(new RunWarning("neighbours", mean, text)))
        .toList();
  }
}
