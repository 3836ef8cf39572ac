package dev.patchwork.results.outline;

import dev.patchwork.expression.NumberText;
import dev.patchwork.model.plan.Part;
import dev.patchwork.model.plan.Scenario;
import dev.patchwork.model.plan.Sweep;
import dev.patchwork.results.CsvCells;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's trials: each sweep point in turn, and within it each ordered pair of an invasion.
 *
 * @param swept the name of each of the sweep's axes
 * @param invaders the species that invade each other, or none
 * @param replicates the most that one trial has
 * @param part null in a whole run
 */
public record TrialGrid(
    List<String> swept, Sweep sweep, List<String> invaders, long replicates, @Nullable Part part) {

  public static TrialGrid of(Scenario scenario) {
    return new TrialGrid(
        scenario.sweptNames(),
        scenario.sweep(),
        scenario.invasion().stream().map(scenario.species()::get).toList(),
        scenario.run().replicates(),
        scenario.run().plan().part().orElse(null));
  }

  public boolean invades() {
    return !invaders.isEmpty();
  }

  public int perPoint() {
    return Math.max(1, invaders.size() * (invaders.size() - 1));
  }

  public int count() {
    return Math.multiplyExact(sweep.points(), perPoint());
  }

  /** The most replicates that the run can have in all. */
  public double allReplicates() {
    return (double) count() * replicates;
  }

  public int point(int trial) {
    return trial / perPoint();
  }

  /** The places of the mutant and the resident among the invaders; none without an invasion. */
  public List<Integer> pair(int trial) {
    if (!invades()) {
      return List.of();
    }
    int mutant = trial % perPoint() / (invaders.size() - 1);
    int other = trial % perPoint() % (invaders.size() - 1);
    return List.of(mutant, other < mutant ? other : other + 1);
  }

  /** Likewise their names. */
  public List<String> pairNames(int trial) {
    return pair(trial).stream().map(invaders::get).toList();
  }

  /** The columns that tell trials apart, which start every table. */
  public List<String> keyColumns() {
    List<String> columns = new ArrayList<>(swept);
    columns.addAll(invades() ? List.of("mutant", "resident") : List.of());
    return columns;
  }

  public List<String> keys(int trial) {
    return Stream.concat(
            DoubleStream.of(sweep.at(point(trial))).mapToObj(NumberText::exact),
            pairNames(trial).stream())
        .toList();
  }

  /** The key cells in CSV form, each followed by a comma. */
  public String keyCells(int trial) {
    return keyColumns().isEmpty() ? "" : CsvCells.line(keys(trial)).replaceFirst("\n$", ",");
  }

  /** Such as "cost = 0.02, mutant = X, resident = Y". */
  public String describe(int trial) {
    List<String> keys = keys(trial);
    return IntStream.range(0, keys.size())
        .mapToObj(i -> keyColumns().get(i) + " = " + keys.get(i))
        .collect(Collectors.joining(", "));
  }

  /** Such as "cost = 0.02"; empty without a sweep. */
  public String describePoint(int point) {
    double[] values = sweep.at(point);
    return IntStream.range(0, values.length)
        .mapToObj(i -> swept.get(i) + " = " + NumberText.rounded(values[i], 6))
        .collect(Collectors.joining(", "));
  }

  /** What a message about a trial begins with, such as "at cost = 0.1, ". */
  public String prefix(int trial) {
    return keyColumns().isEmpty() ? "" : "at " + describe(trial) + ", ";
  }
}
