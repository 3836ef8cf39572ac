package dev.patchwork.scenario;

import dev.patchwork.dynamics.TrialSetup;
import dev.patchwork.dynamics.ode.OdeSolver;
import dev.patchwork.expression.Expression;
import dev.patchwork.model.Model;
import dev.patchwork.model.plan.Scenario;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One patch's deterministic course: every column and parameter at the wanted times. */
final class SbmlCourse implements OdeSolver.Observer {
  final List<Map<String, Double>> rows = new ArrayList<>();
  final List<String> warnings;
  private final TrialSetup setup;
  private final double[] times;

  SbmlCourse(Scenario scenario, double... times) {
    this.times = times;
    setup = TrialSetup.of(scenario.at(0));
    warnings = OdeSolver.run(setup, this).warnings();
  }

  @Override
  public double next() {
    return rows.size() < times.length ? times[rows.size()] : Double.POSITIVE_INFINITY;
  }

  @Override
  public void at(double time, double[] states) {
    Model model = setup.model();
    Map<String, Double> row = new HashMap<>();
    for (int i = 0; i < model.parameters().size(); i++) {
      Expression parameter = new Expression.Parameter(i);
      row.put(
          model.parameters().get(i).name(),
          setup.pointModel().evaluate(parameter, 0, time, states, 0));
    }
    double[] columns = new double[model.columns().size()];
    setup.columns(time, states, 0, columns, 0);
    for (int i = 0; i < columns.length; i++) {
      row.put(model.columns().get(i), columns[i]);
    }
    rows.add(row);
  }

  @Override
  public boolean proceed(double time) {
    return !Thread.currentThread().isInterrupted();
  }
}
