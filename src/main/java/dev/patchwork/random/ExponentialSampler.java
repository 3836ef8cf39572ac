package dev.patchwork.random;

/**
 * Unit exponentials by the ziggurat method (Marsaglia and Tsang 2000), with 1,024 layers. The 0.6%
 * of draws that need more bits hash the ones they have, so a draw advances its stream exactly once.
 */
public final class ExponentialSampler {
  static final int LAYERS = 1024;

  /** Where the tail begins: the value at which the top layer closes at x = 0. */
  private static final double TAIL = 9.256164544265543;

  /** Each layer's right edge, from the base upwards. */
  private static final double[] EDGE = new double[LAYERS + 1];

  private static final double[] HEIGHT = new double[LAYERS + 1];

  static {
    EDGE[0] = TAIL + 1;
    EDGE[1] = TAIL;
    HEIGHT[1] = StrictMath.exp(-TAIL);
    double area = EDGE[0] * HEIGHT[1];
    for (int layer = 2; layer <= LAYERS; layer++) {
      HEIGHT[layer] = HEIGHT[layer - 1] + area / EDGE[layer - 1];
      EDGE[layer] = Math.max(0, -StrictMath.log(HEIGHT[layer]));
    }
  }

  private ExponentialSampler() {}

  public static double exponential(long bits) {
    int layer = (int) bits & (LAYERS - 1);
    double x = RandomStreams.uniform(bits) * EDGE[layer];
    return x < EDGE[layer + 1] ? x : beyondCore(bits, layer, x);
  }

  /** One, if the layers have equal areas and cover the density. */
  static double top() {
    return HEIGHT[LAYERS];
  }

  private static double beyondCore(long bits, int layer, double x) {
    if (layer == 0) {
      return TAIL + exponential(RandomStreams.derive(bits, 0));
    }
    double up = RandomStreams.uniform(RandomStreams.derive(bits, 1));
    double y = HEIGHT[layer] + up * (HEIGHT[layer + 1] - HEIGHT[layer]);
    return y < StrictMath.exp(-x) ? x : exponential(RandomStreams.derive(bits, 0));
  }
}
