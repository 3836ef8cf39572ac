package dev.patchwork.report;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Lottery;
import dev.patchwork.model.time.SampleTimes;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.run.statistics.RunningMoments;
import dev.patchwork.run.stored.TotalsReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * totals.csv, and the lottery's traits.csv beside it, summed up in one pass. summary.csv is of no
 * use here, since an unfinished run has none.
 */
final class TotalsSummary {
  /** The lottery's further columns, which follow the run's own. */
  static final List<String> TRAITS = Lottery.TRAIT_COLUMNS.subList(0, 4);

  private static final int MOST_COURSES = 24;
  private static final int MOST_SAMPLES = 2000;
  private static final int FEWEST_SAMPLES = 8;
  private static final int COURSE_NUMBERS = 80_000;
  private static final int END_NUMBERS = 80_000;

  private final ReportedRun run;
  private final Quantities quantities;
  private final int width;
  private final int columns;

  private final SampleTimes ticks;
  private final List<TimeCourse> courses = new ArrayList<>();
  private final List<RunningMoments> ends = new ArrayList<>();

  /** Quantities that follow from a row of totals.csv. */
  interface Quantities {
    int size();

    double value(int quantity, IntToDoubleFunction row);
  }

  private TotalsSummary(ReportedRun run, Quantities quantities, boolean traits) {
    this.run = run;
    this.quantities = quantities;
    columns = quantities.size();
    width = columns + (traits ? TRAITS.size() : 0);
    ticks = new SampleTimes(run.timing().samples());
  }

  /** Empty if there is no row yet, or if the rows say nothing but how replicates ended. */
  static Optional<TotalsSummary> read(ReportedRun run) {
    return read(
        run,
        new Quantities() {
          @Override
          public int size() {
            return run.columns().size();
          }

          @Override
          public double value(int column, IntToDoubleFunction row) {
            return run.shown().value(column, row);
          }
        },
        run.isLottery());
  }

  /** The same for other quantities than the shown columns. */
  static Optional<TotalsSummary> read(ReportedRun run, Quantities quantities, boolean withTraits) {
    boolean onlyOutcomes =
        run.outline().endings().any() && !run.timing().sampled() && run.grid().allReplicates() > 1;
    if (onlyOutcomes || (!run.complete() && !run.folder().has(RunFolder.TOTALS))) {
      return Optional.empty();
    }
    TotalsSummary totals = new TotalsSummary(run, quantities, withTraits);
    try (TotalsReader rows = new TotalsReader(run.folder(), run.grid());
        TableReader traits =
            withTraits && rows.isIn(0)
                ? new TableReader(run.folder().file(RunFolder.TRAITS))
                : null) {
      totals.readTrials(rows, traits);
    }
    return totals.courses.isEmpty() && totals.ends.isEmpty()
        ? Optional.empty()
        : Optional.of(totals);
  }

  List<TimeCourse> courses() {
    return courses;
  }

  /** How the replicates ended, for each of the first trials that is finished. */
  List<RunningMoments> ends() {
    return ends;
  }

  /** For each trial and column, the mean and then the deviation. */
  PackedNumbers packedEnds() {
    PackedNumbers packed = new PackedNumbers();
    for (RunningMoments end : ends) {
      for (int column = 0; column < width; column++) {
        packed.add(end.mean(column)).add(end.deviation(column));
      }
    }
    return packed;
  }

  private void readTrials(TotalsReader rows, @Nullable TableReader traits) {
    int count = run.grid().count();
    int step = (count - 1) / MOST_COURSES + 1;
    int room = COURSE_NUMBERS / Math.min(count, MOST_COURSES) / (3 + 4 * width);
    int mostEnds = run.outline().endings().any() ? 0 : END_NUMBERS / (2 * width);
    mostEnds = Math.min(mostEnds, Probabilities.MOST_ROWS);
    for (int trial = 0; rows.isIn(trial); trial++) {
      boolean drawn = trial % step == 0 && (run.timing().sampled() || count == 1);
      TimeCourse course =
          drawn
              ? new TimeCourse(trial, width, Math.min(MOST_SAMPLES, Math.max(FEWEST_SAMPLES, room)))
              : null;
      RunningMoments end = readTrial(rows, traits, trial, course);
      if (course != null) {
        keep(course, step);
      }
      if (trial < mostEnds && (run.complete() || rows.isIn(trial + 1))) {
        ends.add(end);
      }
    }
    if (mostEnds > 0 && count > mostEnds) {
      run.notes().remark("End states are shown for the first " + mostEnds + " sweep points.");
    }
  }

  private void keep(TimeCourse course, int step) {
    courses.add(course);
    if (step > 1) {
      run.notes().remark("Totals over time are shown for one sweep point in " + step + ".");
    }
    if (course.stride() > 1) {
      run.notes()
          .remark(
              "Totals over time show one sample in "
                  + course.stride()
                  + " and the last, so a brief peak may be missing; totals.csv has them all.");
    }
    if (course.samples().get(0).moments().runs() > 1) {
      run.notes()
          .remark(
              "Replicates are reduced to their mean and standard deviation; all of them count.");
    }
  }

  private RunningMoments readTrial(
      TotalsReader rows, @Nullable TableReader traits, int trial, @Nullable TimeCourse course) {
    RunningMoments end = new RunningMoments(width);
    double[] values = new double[width];
    for (long replicate = 0; rows.isIn(trial); ) {
      if (!rows.isIn(trial, replicate)) {
        throw new InputException(RunFolder.TOTALS + " is damaged: its replicates are out of order");
      }
      long index = rows.sample();
      double time = rows.time();
      readRow(rows, traits, values);
      rows.next();
      boolean last = !rows.isIn(trial, replicate);
      boolean closing = last && (run.grid().replicates() == 1 || time == run.timing().until());
      // A replicate's own stopping time is one that the others do not share.
      if (course != null && (!last || closing || ticks.contains(time))) {
        course.add(replicate, index, time, values, closing);
      }
      // The last replicate of an unfinished run may only be under way.
      if (course != null
          && last
          && !closing
          && (run.complete() || rows.isIn(trial) || rows.isIn(trial + 1))) {
        course.ended.add(Math.min(run.timing().until(), ticks.after(time)), values);
      }
      if (last) {
        end.add(values);
        replicate++;
      }
    }
    return end;
  }

  private void readRow(TotalsReader rows, @Nullable TableReader traits, double[] values) {
    for (int column = 0; column < columns; column++) {
      values[column] = quantities.value(column, rows::value);
    }
    if (traits != null) {
      boolean present = traits.next();
      int first = traits.header().lastIndexOf(TRAITS.get(0));
      for (int trait = 0; trait < TRAITS.size(); trait++) {
        values[columns + trait] = present ? traits.number(first + trait) : Double.NaN;
      }
    }
  }
}
