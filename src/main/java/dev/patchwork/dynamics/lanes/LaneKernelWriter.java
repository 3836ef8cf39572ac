package dev.patchwork.dynamics.lanes;

import static dev.patchwork.dynamics.kernel.DirectKernelWriter.each;

import dev.patchwork.dynamics.kernel.KernelModel;
import dev.patchwork.expression.Expression;
import dev.patchwork.expression.Expression.Constant;
import dev.patchwork.expression.Expression.Slot;
import dev.patchwork.expression.JavaSource;
import dev.patchwork.expression.Operator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a model's {@link LaneKernel}. */
final class LaneKernelWriter {
  /**
   * {@code draw} is two steps of {@link RandomStreams#next}. A uniform number's 53 bits become a
   * double in two exact parts, as few processors convert vectors of longs.
   */
  private static final String TEMPLATE =
      """
      static final VectorSpecies D = DoubleVector.SPECIES_PREFERRED;
      static final VectorSpecies L = LongVector.SPECIES_PREFERRED;
      static final int W = D.length();
      $fields
      public Generated() { super($length); }
      public void bind(double[] p) { $bind }
      public void loadSlots(double[] v, int o, int j) { double[] d = rows; $load }
      public void storeCounts(double[] v, int o, int j) { double[] d = rows; $store }
      public long step(int n, double end) {
        draw(n);
        drawWait(n);
        hazards(n);
        $react
        return schedule(n, end);
      }
      final void draw(int n) {
        double[] d = rows;
        long[] w = words;
        for (int j = 0; j < n; j += W) {
          $next
          $keep
          DoubleVector high = bits.lanewise(VectorOperators.LSHR, 12L).or(0x3FF0000000000000L).reinterpretAsDoubles();
          DoubleVector low = bits.and(0x800L).or(0x3F30000000000000L).reinterpretAsDoubles();
          high.sub(1.000244140625).add(low).intoArray(d, j + $uniform);
        }
      }
      final void drawWait(int n) {
        long[] w = words;
        for (int j = 0; j < n; j += W) {
          $next
          $keep
          bits.intoArray(w, j + $waitBits);
        }
      }
      final long schedule(int n, double end) {
        double[] d = rows;
        LongVector stopped = LongVector.zero(L);
        for (int j = 0; j < n; j += W) {
          DoubleVector now = DoubleVector.fromArray(D, d, j + $time);
          DoubleVector total = DoubleVector.fromArray(D, d, j + $total);
          DoubleVector next = now.add(DoubleVector.fromArray(D, d, j + $hazard).div(total));
          now.intoArray(d, j + $now);
          next.intoArray(d, j + $time);
          VectorMask goesOn = now.lt(next).and(next.compare(VectorOperators.LE, end));
          stopped = stopped.or(DoubleVector.fromArray(D, d, j + $laneBit).blend(0.0, goesOn).reinterpretAsLongs());
        }
        return stopped.reduceLanes(VectorOperators.OR);
      }
            """;

  private static final String NEXT_DRAW =
      """
      LongVector a = LongVector.fromArray(L, w, j + $streamA);
      LongVector b = LongVector.fromArray(L, w, j + $streamB);
      LongVector sum = a.add(b);
      LongVector mixed = a.lanewise(VectorOperators.XOR, b);
      LongVector bits = %s.add(a);
      LongVector nextA = %s.lanewise(VectorOperators.XOR, mixed)
          .lanewise(VectorOperators.XOR, mixed.lanewise(VectorOperators.LSHL, 21L));
      LongVector nextB = %s;
      """
          .formatted(rotated("sum", 17), rotated("a", 49), rotated("mixed", 28));

  private static final Slot TOTAL = new Slot(LaneKernel.TOTAL);

  private final KernelModel model;
  private final LaneLoopWriter loops = new LaneLoopWriter();

  /** The rows of the slots that the model reads. */
  private final Map<Integer, Slot> slots = new TreeMap<>();

  /** The running sums of the rates. */
  private final List<Slot> sums = new ArrayList<>();

  private LaneKernelWriter(KernelModel model) {
    this.model = model;
    for (int s = 0; s < model.species; s++) {
      inRows(new Slot(s));
    }
    for (int k = 1; k < model.channels.size(); k++) {
      sums.add(loops.newRow());
    }
    sums.add(TOTAL);
  }

  static String members(KernelModel model) {
    return new LaneKernelWriter(model).write();
  }

  private String write() {
    for (int s = 0; s < model.species; s++) {
      change(s);
    }
    StringBuilder summing = new StringBuilder();
    for (int k = 0; k < model.channels.size(); k++) {
      Expression rate = inRows(model.channels.get(k).checkedRate());
      Expression sum = k == 0 ? rate : Operator.ADD.of(sums.get(k - 1), rate);
      loops.assign(sums.get(k), sum);
      summing.append(LaneLoopWriter.scalar(sums.get(k), sum));
    }
    loops.assign(TOTAL, Operator.IF.of(inRows(alarm()), new Constant(Double.NaN), TOTAL));
    StringBuilder load = new StringBuilder();
    slots.forEach((slot, row) -> load.append("d[j + " + row.index() + "] = v[o + " + slot + "];"));
    int constants = model.constants.length + 1;
    Map<String, Object> parts = new LinkedHashMap<>();
    parts.put("$next", NEXT_DRAW);

    parts.put("$keep", "nextA.intoArray(w, j + $streamA); nextB.intoArray(w, j + $streamB);");
    parts.put("$react", loops.takeCalls());
    parts.put("$fields", each(constants, i -> "double p" + i + ";") + loops.methods());
    parts.put("$bind", each(constants, i -> "p" + i + " = p[" + i + "];"));
    parts.put("$length", loops.length());
    parts.put("$load", load.append(summing));
    parts.put(
        "$store", each(model.species, s -> "v[o + " + s + "] = d[j + " + row(s).index() + "];"));
    parts.put("$streamA", LaneKernel.STREAM_A);
    parts.put("$streamB", LaneKernel.STREAM_B);
    parts.put("$waitBits", LaneKernel.WAIT_BITS);
    parts.put("$laneBit", LaneKernel.LANE_BIT);
    parts.put("$now", LaneKernel.NOW);
    parts.put("$time", LaneKernel.NEXT);
    parts.put("$total", LaneKernel.TOTAL);
    parts.put("$uniform", LaneKernel.UNIFORM);
    parts.put("$hazard", LaneKernel.HAZARD);
    return JavaSource.fill(TEMPLATE, parts)
        .replaceAll("\\b(\\w+Vector|Vector\\w+)\\b", VectorModule.NAME + ".$1");
  }

  /** Adds the change of the first channel whose running sum lies above the draw. */
  private void change(int species) {
    Expression drawn = Operator.MULTIPLY.of(new Slot(LaneKernel.UNIFORM), TOTAL);
    int[] amounts = model.channels.stream().mapToInt(channel -> channel.change(species)).toArray();
    Expression change = new Constant(amounts[amounts.length - 1]);
    for (int k = amounts.length - 2; k >= 0; k--) {
      if (amounts[k] != amounts[k + 1]) {
        change =
            Operator.IF.of(Operator.LESS.of(drawn, sums.get(k)), new Constant(amounts[k]), change);
      }
    }
    if (!change.equals(Constant.ZERO)) {
      loops.assign(row(species), Operator.ADD.of(row(species), change));
    }
  }

  /** In a fixed order, so that the two sides of an invasion share their compiled code. */
  private Expression alarm() {
    Expression maxCount = new Expression.Parameter(model.constants.length);
    return Stream.concat(
            IntStream.range(0, model.species)
                .mapToObj(s -> Operator.GREATER.of(new Slot(s), maxCount)),
            model.alarms.stream().sorted(Comparator.comparing(Expression::toString)))
        .reduce(Operator.OR::of)
        .orElseThrow();
  }

  private Expression inRows(Expression formula) {
    return formula.mapLeaves(leaf -> leaf instanceof Slot slot ? row(slot.index()) : leaf);
  }

  private Slot row(int slot) {
    return slots.computeIfAbsent(slot, unused -> loops.newRow());
  }

  private static String rotated(String vector, int distance) {
    return vector
        + ".lanewise(VectorOperators.LSHL, "
        + distance
        + "L).or("
        + vector
        + ".lanewise(VectorOperators.LSHR, "
        + (Long.SIZE - distance)
        + "L))";
  }
}
