package dev.patchwork.model;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Parameter;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Where a patch keeps the parameters that vary. One that is both set directly and defined through
 * another that varies has a second slot, which is NaN while it follows its definition.
 */
public final class ParameterSlots {
  private final int[] value;
  private final int[] override;
  private final int[] varying;
  private final int[] dependent;
  private final int end;
  private final BitSet changing = new BitSet();

  public ParameterSlots(Model model) {
    Set<Expression> inRun = new HashSet<>();
    model.interventions().forEach(i -> i.set().forEach(a -> inRun.add(a.target())));
    model.forcing().environmentParameters().forEach(p -> inRun.add(new Parameter(p)));
    Set<Expression> assigned = new HashSet<>(inRun);
    model.initial().table().forEach(column -> assigned.add(column.target()));
    model.initial().rules().forEach(r -> r.assignments().forEach(a -> assigned.add(a.target())));

    model.landscape().measures().keySet().forEach(p -> assigned.add(new Parameter(p)));
    model
        .neighbourhood()
        .ifPresent(
            linked ->
                IntStream.range(0, linked.sums().size())
                    .forEach(sum -> assigned.add(new Parameter(linked.firstParameter() + sum))));
    int count = model.parameters().size();
    value = new int[count];
    override = new int[count];
    int next = model.species().size();
    for (int i = 0; i < count; i++) {
      Expression definition = model.parameters().get(i).formula();
      boolean follows = definition.anyLeaf(l -> l instanceof Parameter p && value[p.index()] >= 0);
      boolean set = assigned.contains(new Parameter(i));
      changing.set(
          i,
          (set && inRun.contains(new Parameter(i)))
              || (follows
                  && definition.anyLeaf(l -> l instanceof Parameter p && changing.get(p.index()))));
      value[i] = follows || set ? next++ : -1;
      override[i] = set ? (follows ? next++ : value[i]) : -1;
    }
    end = next;
    varying = IntStream.range(0, count).filter(i -> value[i] >= 0).toArray();
    dependent = IntStream.of(varying).filter(i -> override[i] != value[i]).toArray();
  }

  /** The slot that formulas read, or −1. */
  public int value(int parameter) {
    return value[parameter];
  }

  /** The slot that assignments write, or −1. */
  int override(int parameter) {
    return override[parameter];
  }

  boolean changesInRun(int parameter) {
    return changing.get(parameter);
  }

  int[] dependent() {
    return dependent;
  }

  int end() {
    return end;
  }

  void reset(double[] parameters, double[] state, int offset) {
    for (int parameter : varying) {
      if (override[parameter] >= 0) {
        state[offset + override[parameter]] = Double.NaN;
      }
      state[offset + value[parameter]] = parameters[parameter];
    }
  }
}
