package dev.patchwork.report;

import com.typesafe.config.ConfigUtil;
import dev.patchwork.experiment.PartMerge;
import dev.patchwork.experiment.ShownColumns;
import dev.patchwork.experiment.StoredScenario;
import dev.patchwork.experiment.TotalsReader;
import dev.patchwork.experiment.Trials;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Definition;
import dev.patchwork.model.InputException;
import dev.patchwork.model.LinkRewriting;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.Method;
import dev.patchwork.model.Reaction;
import dev.patchwork.model.ReactionNetwork;
import dev.patchwork.model.Scenario;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The run that a report is about, and the formulas that its reader wants the movie coloured by. */
public record ReportedRun(
    RunFolder folder,
    RunInfo info,
    Trials trials,
    ReportNotes notes,
    ShownColumns shown,
    List<Definition> colours) {
  private static final int MOST_COLUMNS = 24;
  private static final String COLOUR = "__colour";

  static ReportedRun of(RunFolder folder, List<String> colours) {
    Trials trials = new Trials(StoredScenario.load(folder, List.of()));
    PartMerge.requireWhole(folder, trials.scenario());
    ReportNotes notes = new ReportNotes(folder.path());
    double[] peaks = new double[trials.scenario().columns().size()];
    if (peaks.length > MOST_COLUMNS && folder.has(RunFolder.TOTALS)) {
      notes.attempt("the largest species", () -> Optional.of(raise(peaks, folder, trials)));
    }
    // The types of an invasion are its subject, however few they are.
    trials.scenario().invasion().forEach(type -> peaks[type] = Double.POSITIVE_INFINITY);
    return new ReportedRun(
        folder,
        folder.info(),
        trials,
        notes,
        ShownColumns.largest(trials.scenario(), MOST_COLUMNS, column -> peaks[column]),
        colours.stream().map(text -> colour(folder, text)).toList());
  }

  /** Read as one more of the scenario's formulas, which changes the meaning of no other. */
  private static Definition colour(RunFolder folder, String text) {
    String setting = "formulas." + COLOUR + "=" + ConfigUtil.quoteString(text);
    try {
      return StoredScenario.load(folder, List.of(setting)).readouts().formulas().stream()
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

  private static double[] raise(double[] peaks, RunFolder folder, Trials trials) {
    try (TotalsReader rows = new TotalsReader(folder, trials)) {
      for (int trial = 0; rows.isIn(trial); trial++) {
        for (; rows.isIn(trial); rows.next()) {
          Arrays.setAll(
              peaks, c -> Math.abs(rows.value(c)) > peaks[c] ? Math.abs(rows.value(c)) : peaks[c]);
        }
      }
    }
    return peaks;
  }

  public Scenario scenario() {
    return trials.scenario();
  }

  boolean complete() {
    return info.status() == RunInfo.Status.COMPLETE;
  }

  /** Such as "cost = 0.02, X invading Y"; empty if there is only one trial. */
  String label(int trial) {
    String point = trials.describePoint(trials.point(trial));
    List<String> species = scenario().species();
    return trials
        .pair(trial)
        .map(pair -> species.get(pair.mutant()) + " invading " + species.get(pair.resident()))
        .map(pair -> point.isEmpty() ? pair : point + ", " + pair)
        .orElse(point);
  }

  public boolean isLottery() {
    return scenario().population() instanceof Lottery;
  }

  /** The names of the columns that are shown. */
  public List<String> columns() {
    return shown.names();
  }

  /** The shown columns that hold competitors: an invasion's, or else species that breed. */
  List<Integer> types() {
    return IntStream.range(0, columns().size())
        .filter(column -> IntStream.of(shown.sources(column)).anyMatch(this::competes))
        .boxed()
        .toList();
  }

  /** The competitors among all the species. */
  public List<Integer> competitors() {
    return IntStream.range(0, scenario().species().size()).filter(this::competes).boxed().toList();
  }

  private boolean competes(int column) {
    return column < scenario().species().size()
        && (scenario().invasion().isEmpty()
            ? breeds(column)
            : scenario().invasion().contains(column));
  }

  /**
   * The scenario as theory needs it: counts need not be whole, and every species but the
   * competitors is their environment.
   */
  public Scenario deterministic() {
    Scenario s = LinkRewriting.deterministic(scenario());
    return s.with(
        copy -> {
          copy.invasion = competitors();
          copy.run = s.run().with(Method.ODE, s.run().algorithm(), s.run().maxCount());
        });
  }

  private boolean breeds(int species) {
    if (!(scenario().written().population() instanceof ReactionNetwork network)) {
      return true;
    }
    for (Reaction reaction : network.reactions()) {
      for (Reaction.Change change :
          Stream.concat(reaction.changes().stream(), reaction.across().orElse(List.of()).stream())
              .toList()) {
        if (change.species() == species
            && change.amount() > 0
            && reaction.propensity().anyLeaf(leaf -> reads(leaf, species))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean reads(Expression leaf, int species) {
    Expression plain = leaf.unprimed();
    return plain instanceof Expression.Gathered sum
        ? sum.term().anyLeaf(inner -> reads(inner, species))
        : plain.equals(new Expression.Slot(species));
  }
}
