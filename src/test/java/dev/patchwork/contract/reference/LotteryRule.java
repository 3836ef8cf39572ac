package dev.patchwork.contract.reference;

import java.util.Random;
import java.util.stream.IntStream;

/** How types share out free territories under each of the lottery's methods. */
public interface LotteryRule {
  /** Each type's winners, given its propagules per territory and its competitive ability. */
  double[] winners(double free, double[] l, double[] c);

  default double thin(double count, double probability) {
    return count * probability;
  }

  /** Territory by territory, and individual by individual. */
  static LotteryRule exact(Random random) {
    return new LotteryRule() {
      @Override
      public double[] winners(double free, double[] l, double[] c) {
        double[] won = new double[l.length];
        for (int territory = 0; territory < free; territory++) {
          int winner = -1;
          double all = 0;
          for (int type = 0; type < l.length; type++) {
            double weight = c[type] * poisson(l[type]);
            all += weight;
            if (weight > 0 && random.nextDouble() * all < weight) {
              winner = type;
            }
          }
          if (winner >= 0) {
            won[winner]++;
          }
        }
        return won;
      }

      @Override
      public double thin(double count, double probability) {
        return IntStream.range(0, (int) count)
            .filter(i -> random.nextDouble() < probability)
            .count();
      }

      private int poisson(double mean) {
        int arrivals = 0;
        for (double t = random.nextExponential(); t < mean; t += random.nextExponential()) {
          arrivals++;
        }
        return arrivals;
      }
    };
  }

  /** For two types, by summing over both Poisson numbers. */
  static double[] expected(double free, double[] l, double[] c) {
    double[] won = new double[2];
    double px = Math.exp(-l[0]);
    for (int x = 0; x < 100 + 3 * l[0]; x++) {
      double py = Math.exp(-l[1]);
      for (int y = 0; y < 100 + 3 * l[1]; y++) {
        double each = x + y == 0 ? 0 : free * px * py / (c[0] * x + c[1] * y);
        won[0] += each * c[0] * x;
        won[1] += each * c[1] * y;
        py *= l[1] / (y + 1);
      }
      px *= l[0] / (x + 1);
    }
    return won;
  }

  static double[] classic(double free, double[] l, double[] c) {
    double share = c[0] * l[0] / (c[0] * l[0] + c[1] * l[1]);
    return new double[] {free * share, free * (1 - share)};
  }

  /** Bertram and Masel's Eq. 5, for types that are both present. */
  static double[] meanField(double free, double[] l, double[] c) {
    double all = l[0] + l[1];
    double[] shares = new double[2];
    for (int i = 0; i < 2; i++) {
      double rare =
          Math.exp(-l[i])
              * -Math.expm1(-l[1 - i])
              / (c[i] + c[1 - i] * (all + Math.expm1(-all)) / twoOrMore(all));
      double own = l[i] * -Math.expm1(-l[i]) / twoOrMore(l[i]);
      double abundant =
          -Math.expm1(-l[i])
              / (c[i] * own + c[1 - i] * (all * -Math.expm1(-all) / twoOrMore(all) - own));
      shares[i] = l[i] * (Math.exp(-all) + (rare + abundant) * c[i]);
    }
    double scale = free / Math.max(1, shares[0] + shares[1]);
    return new double[] {scale * shares[0], scale * shares[1]};
  }

  private static double twoOrMore(double mean) {
    return 1 - (1 + mean) * Math.exp(-mean);
  }
}
