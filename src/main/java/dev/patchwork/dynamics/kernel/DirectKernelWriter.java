package dev.patchwork.dynamics.kernel;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.JavaSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes the kernel of a small model: the direct method in straight-line code. Under rejection one
 * more sum, the {@link Kernel#bound bound}, takes the place of the total.
 *
 * <p>{@code advance} first tries the channel that the draw's top ten bits picked last time, and
 * checks it against the true sums. The result is the same, but the processor predicts the check and
 * goes on, where it would otherwise wait for the rates. At large counts that doubles the speed.
 */
public final class DirectKernelWriter implements KernelFactory {

  private static final String TEMPLATE =
      """
      static final double[] DELTA = {$delta};
      final double[] sums = new double[$channels + 33]; // padded by 16 to stay off shared cache lines
      final byte[] guesses = new byte[1024];
      $tables
      $fields
      public void bind() { $bind }
      public double total(double[] v, int o) {
        $load $declare $sums
        return $alarm ? Double.NaN : $total;
      }
      public double update(double[] v, int o, int channel) { return total(v, o); }
      public int choose(double[] v, int o, double uniform) {
        $load $declare $sums
        double x = uniform * $total;
        int k = $choice;
        $toChannel
        return k;
      }
      public void fire(double[] v, int o, long[] random, int index, double t, int k) {
        $load $declare $open $draw
        chosenBy = bits;
        $toPlace
        $step $sums
        if ($alarm || !($total <= Double.MAX_VALUE)) {
          $total = Double.NaN;
        } else {
          $draw
          t = after(t, dev.patchwork.random.ExponentialSampler.exponential(bits), $total);
        }
        $store $close
      }
      public void apply(double[] v, int o, int k) { $toPlace $apply }
      public boolean decided(double[] v, int o) { return $decided; }
      public long advance(double[] v, int o, long[] random, int index, double end, long budget) {
        $load $declare $sums
        double[] sums = this.sums;
        byte[] guesses = this.guesses;
        double t = v[o + $nextSlot];
        $open
        double now = t;
        long left = budget;
        while (t <= end && left > 0L) {
          long a0 = a;
          long b0 = b;
          $draw
          double x = dev.patchwork.random.RandomStreams.uniform(bits) * $total;
          int slot = (int) (bits >>> 54);
          int k = guesses[slot];
          $publish
          if (x < sums[k + 16] || x >= sums[k + 17]) {
            k = $choice;
            guesses[slot] = (byte) k;
          }
          if ($isHop) { a = a0; b = b0; break; }
          $step
          $count
          $sums
          if ($alarm || !($total <= Double.MAX_VALUE)) { $total = Double.NaN; break; }
          $draw
          t = after(t, dev.patchwork.random.ExponentialSampler.exponential(bits), $total);
        }
        $store $close
        last = now;
        return budget - left;
      }
      """;

  /** {@link RandomStreams#next} on a state held in registers. */
  private static final String DRAW =
      "bits = Long.rotateLeft(a + b, 17) + a; b ^= a;"
          + " a = Long.rotateLeft(a, 49) ^ b ^ (b << 21); b = Long.rotateLeft(b, 28);";

  private final KernelModel model;

  /**
   * The channels in the order of their sums. Hops come first under rejection, where few counts then
   * move them.
   */
  private final int[] order;

  /** The number of sums. Under rejection the last is the bound, and its share is rejected. */
  private final int channels;

  private final String source;

  DirectKernelWriter(KernelModel model) {
    this.model = model;
    order =
        model.rejects()
            ? IntStream.concat(
                    IntStream.range(model.reactions, model.channels.size()),
                    IntStream.range(0, model.reactions))
                .toArray()
            : IntStream.range(0, model.channels.size()).toArray();
    channels = Math.max(1, model.channels.size()) + remembered();
    source = members();
  }

  @Override
  public Kernel create() {
    return JavaSource.instantiate(Kernel.class, source).boundTo(model);
  }

  @Override
  public int stride() {
    return model.cacheSlot + remembered();
  }

  @Override
  public int remembered() {
    return model.rejects() ? 1 : 0;
  }

  private String members() {
    int species = model.species;
    Map<String, String> parts = new LinkedHashMap<>();
    parts.put("$open", "long a = random[2 * index]; long b = random[2 * index + 1]; long bits;");
    parts.put(
        "$close",
        "v[o + $nextSlot] = t; v[o + $sumSlot] = $total; random[2 * index] = a; random[2 * index + 1] = b;");
    parts.put("$delta", each(species * channels, i -> change(i % channels, i / channels) + ".0,"));
    parts.put("$channels", "" + channels);
    parts.put("$fields", each(model.constants.length, i -> "double p" + i + ";"));
    parts.put("$bind", each(model.constants.length, i -> "p" + i + " = p[" + i + "];"));
    parts.put(
        "$load",
        each(model.cacheSlot, s -> reads(s) ? "double n" + s + " = v[o + " + s + "];" : ""));
    parts.put("$declare", each(channels, k -> "double s" + k + ";"));
    parts.put("$sums", each(channels, k -> "s" + k + " = " + sum(k) + ";\n"));
    parts.put("$publish", each(channels, k -> "sums[" + (k + 17) + "] = s" + k + ";"));
    parts.put(
        "$alarm",
        "("
            + each(species, s -> "n" + s + " > maxCount || ")
            + any(model.alarms, DirectKernelWriter::local)
            + ")");
    // Counts the sums above x by their sign bits: a comparison would be a mispredicted branch.
    parts.put(
        "$choice",
        channels
            - 1
            + " - (int) (0L"
            + each(channels - 1, k -> " + (Double.doubleToRawLongBits(x - s" + k + ") >>> 63)")
            + ")");
    parts.put("$apply", each(species, s -> "v[o + " + s + "] += DELTA[k + " + s * channels + "];"));
    parts.put("$step", each(species, s -> "n" + s + " += DELTA[k + " + s * channels + "];"));
    parts.put("$store", each(species, s -> "v[o + " + s + "] = n" + s + ";"));
    parts.put("$decided", any(model.outcomes, JavaSource::fromArrays));
    putChannelTests(parts);
    parts.put("$total", "s" + (channels - 1));
    parts.put("$nextSlot", "" + model.nextSlot);
    parts.put("$sumSlot", "" + model.totalSlot);
    parts.put("$draw", DRAW);
    return JavaSource.fill(TEMPLATE, parts);
  }

  /** What differs under rejection, where k is a place in the order and not a channel. */
  private void putChannelTests(Map<String, String> parts) {
    int hops = model.channels.size() - model.reactions;
    if (!model.rejects()) {
      parts.put("$isHop", hops > 0 ? "k >= " + model.reactions : "false");
      parts.put("$count", "left--; now = t;");
      parts.put("$tables", "");
      parts.put("$toChannel", "");
      parts.put("$toPlace", "");
      return;
    }
    int rejected = channels - 1;
    List<Integer> places = IntStream.of(order).boxed().toList();
    parts.put("$isHop", "k < " + hops);
    parts.put(
        "$count",
        "left += (long) ((k - " + rejected + ") >> 31); now = k < " + rejected + " ? t : now;");
    parts.put(
        "$tables",
        "static final int[] CHANNEL = {"
            + each(channels, k -> (k < order.length ? order[k] : Kernel.REJECTED) + ",")
            + "}; static final int[] PLACE = {"
            + rejected
            + each(order.length, k -> "," + places.indexOf(k))
            + "};");
    parts.put("$toChannel", "k = CHANNEL[k];");
    parts.put("$toPlace", "k = PLACE[k + 1];");
  }

  private String sum(int k) {
    if (model.rejects() && k == channels - 1) {
      String bound = "v[o + " + model.cacheSlot + "]";
      return bound + " = bound(" + bound + ", s" + (k - 1) + ")";
    }
    String rate =
        k < order.length ? model.channels.get(order[k]).java(DirectKernelWriter::local) : "0.0";
    return k == 0 ? rate : "s" + (k - 1) + " + " + rate;
  }

  private int change(int k, int species) {
    return k < order.length ? model.channels.get(order[k]).change(species) : 0;
  }

  private boolean reads(int slot) {
    return slot < model.species
        || model.channels.stream().anyMatch(channel -> channel.reads(slot))
        || model.alarms.stream().anyMatch(a -> a.anyLeaf(new Expression.Slot(slot)::equals));
  }

  private static String local(Expression leaf) {
    return leaf instanceof Expression.Slot slot
        ? "n" + slot.index()
        : "p" + ((Expression.Parameter) leaf).index();
  }

  private static String any(List<Expression> conditions, Function<Expression, String> leaves) {
    return each(conditions.size(), i -> JavaSource.condition(conditions.get(i), leaves) + " || ")
        + "false";
  }

  public static String each(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
  }
}
