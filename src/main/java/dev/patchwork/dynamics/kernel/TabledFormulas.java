package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.CompiledShapes;
import dev.patchwork.expression.Expression;
import java.util.List;
import java.util.stream.Stream;

/**
 * A large model's rates, shared terms, alarms and outcomes, compiled with one method for each shape
 * of formula.
 */
public final class TabledFormulas {
  private final CompiledShapes shapes;
  private final int firstTerm;
  private final int firstAlarm;
  private final int alarms;
  private final int outcomes;

  public TabledFormulas(KernelModel model, RateDependencies rates) {
    List<Expression> guarded = rates.channels.stream().map(EventChannel::guardedRate).toList();
    firstTerm = guarded.size();
    firstAlarm = firstTerm + rates.shared.terms().size();
    alarms = model.alarms.size();
    outcomes = model.outcomes.size();
    shapes =
        model.shapes(
            Stream.of(guarded, rates.shared.terms(), model.alarms, model.outcomes)
                .flatMap(List::stream)
                .toList());
  }

  public double rate(int channel, double[] v, int o) {
    return shapes.value(channel, v, o);
  }

  public double term(int term, double[] v, int o) {
    return shapes.value(firstTerm + term, v, o);
  }

  public boolean isOn(int alarm, double[] v, int o) {
    return shapes.value(firstAlarm + alarm, v, o) != 0;
  }

  public boolean anyAlarm(double[] v, int o) {
    return shapes.anyHolds(firstAlarm, alarms, v, o);
  }

  public boolean decided(double[] v, int o) {
    return shapes.anyHolds(firstAlarm + alarms, outcomes, v, o);
  }
}
