package dev.patchwork.report;

import com.typesafe.config.ConfigUtil;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InputException;
import dev.patchwork.model.MethodTraits;
import dev.patchwork.model.Model;
import dev.patchwork.model.Numerics;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.space.LinkRewriting;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.results.outline.Timing;
import dev.patchwork.results.outline.TrialGrid;
import dev.patchwork.results.outline.ValueColumns;
import dev.patchwork.run.stored.ShownColumns;
import dev.patchwork.run.stored.StoredRun;
import dev.patchwork.run.stored.TotalsReader;
import dev.patchwork.study.Trials;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The run that a report is about.
 *
 * @param model its scenario, unless today's code reads that otherwise. Only what is not in the
 *     folder needs it, such as reference curves
 * @param colours the formulas that the reader wants the movie coloured by
 */
public record ReportedRun(
    StoredRun stored,
    Optional<Trials> model,
    ReportNotes notes,
    ShownColumns shown,
    List<Definition> colours) {
  private static final int MOST_COLUMNS = 24;
  private static final String COLOUR = "__colour";
  private static final String PURPOSE = "coloured by a formula";

  static ReportedRun of(StoredRun stored, List<String> colours) {
    Outline outline = stored.unedited().whole().outline();
    ReportNotes notes = new ReportNotes(stored.folder().path());
    double[] peaks = new double[outline.columns().ofPatches().size()];
    if (peaks.length > MOST_COLUMNS && stored.folder().has(RunFolder.TOTALS)) {
      notes.attempt("the largest species", () -> Optional.of(raise(peaks, stored)));
    }
    if (outline.trials().invades()) {
      // The types of an invasion are its subject, however few they are.
      outline.columns().competitors().forEach(type -> peaks[type] = Double.POSITIVE_INFINITY);
    }
    if (!stored.isReproducible()) {
      notes.remark(
          "Reference curves, series and colourings by formula are left out, as the scenario no longer means what it did for this run.");
    }
    return new ReportedRun(
        stored,
        notes.attempt(
            "the model",
            () -> stored.isReproducible() ? Optional.of(stored.trials(PURPOSE)) : Optional.empty()),
        notes,
        ShownColumns.largest(outline, MOST_COLUMNS, column -> peaks[column]),
        colours.stream().map(text -> colour(stored, text)).toList());
  }

  /** Read as one more of the scenario's formulas, which changes the meaning of no other. */
  private static Definition colour(StoredRun stored, String text) {
    String setting = "formulas." + COLOUR + "=" + ConfigUtil.quoteString(text);
    try {
      return stored.scenario(PURPOSE, List.of(setting)).model().readouts().formulas().stream()
          .filter(formula -> formula.name().equals(COLOUR))
          .map(formula -> new Definition(text, formula.formula()))
          .findFirst()
          .orElseThrow();
    } catch (InputException e) {
      throw new InputException(
          String.valueOf(e.getMessage())
              .replace("--set " + setting + ": formulas." + COLOUR, "--colour"));
    }
  }

  private static double[] raise(double[] peaks, StoredRun stored) {
    try (TotalsReader rows = new TotalsReader(stored.folder(), stored.outline().trials())) {
      for (int trial = 0; rows.isIn(trial); trial++) {
        for (; rows.isIn(trial); rows.next()) {
          Arrays.setAll(
              peaks, c -> Math.abs(rows.value(c)) > peaks[c] ? Math.abs(rows.value(c)) : peaks[c]);
        }
      }
    }
    return peaks;
  }

  RunFolder folder() {
    return stored.folder();
  }

  public RunInfo info() {
    return stored.info();
  }

  Outline outline() {
    return stored.outline();
  }

  public TrialGrid grid() {
    return outline().trials();
  }

  ValueColumns values() {
    return outline().columns();
  }

  Timing timing() {
    return outline().timing();
  }

  boolean complete() {
    return info().status() == RunInfo.Status.COMPLETE;
  }

  /** Such as "cost = 0.02, X invading Y"; empty if there is only one trial. */
  String label(int trial) {
    return Stream.of(
            grid().describePoint(grid().point(trial)),
            String.join(" invading ", grid().pairNames(trial)))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  public boolean isLottery() {
    return outline().sampler().lottery();
  }

  /** The names of the columns that are shown. */
  public List<String> columns() {
    return shown.names();
  }

  /** The shown columns that hold competitors. */
  List<Integer> types() {
    Set<Integer> competitors = Set.copyOf(competitors());
    return IntStream.range(0, columns().size())
        .filter(column -> IntStream.of(shown.sources(column)).anyMatch(competitors::contains))
        .boxed()
        .toList();
  }

  /** An invasion's types, or else the species that breed. */
  public List<Integer> competitors() {
    return values().competitors();
  }

  /** Only for a run that has a {@link #model}. */
  public Scenario scenario() {
    return model.orElseThrow().scenario();
  }

  /**
   * The scenario as theory needs it: counts need not be whole, and every species but the
   * competitors is their environment.
   */
  public Scenario deterministic() {
    Model limit = LinkRewriting.deterministic(scenario().model());
    Numerics was = limit.numerics();
    return scenario()
        .with(limit)
        .changed(
            copy -> {
              copy.types = competitors();
              copy.numerics =
                  was.with(MethodTraits.RATE_EQUATIONS, was.algorithm(), was.maxCount());
            });
  }
}
