package dev.patchwork.dynamics.lottery;

/**
 * Eq. 5 of Bertram and Masel's "Density-dependent selection and the limits of relative fitness",
 * rearranged so that it has no 0/0. With q(l) = E[x | x ≥ 2] for x ~ Poisson(l), and o the mean c
 * of the other types' propagules:
 *
 * <pre>
 * rare     = c_i·e^−l_i·(1 − e^−(L − l_i)) / (c_i + o·(q(L) − 1))
 * abundant = c_i·(1 − e^−l_i) / (c_i·q(l_i) + o·(q(L) − q(l_i)))
 * </pre>
 */
final class MeanFieldContest implements TerritoryContest {
  private static final int SERIES_TERMS = 19;

  /** Σ l and Σ c·l over the other types. Subtracting from the totals would lose the rare ones. */
  private double[] others = new double[0];

  private double[] pressure = new double[0];

  @Override
  public void success(int types, double[] l, double[] c, double[] out) {
    sumOthers(types, l, c);
    for (int i = 0; i < types; i++) {
      out[i] = evaluate(i, l[i], c[i]).total();
    }
  }

  @Override
  public Parts parts(int type, double[] l, double[] c) {
    sumOthers(l.length, l, c);
    return evaluate(type, l[type], c[type]);
  }

  private void sumOthers(int types, double[] l, double[] c) {
    if (others.length < types) {
      others = new double[types];
      pressure = new double[types];
    }
    for (int i = 0; i < types; i++) {
      others[i] = i == 0 ? 0 : others[i - 1] + l[i - 1];
      pressure[i] = i == 0 ? 0 : pressure[i - 1] + c[i - 1] * l[i - 1];
    }
    double later = 0;
    double laterPressure = 0;
    for (int i = types - 1; i >= 0; i--) {
      others[i] += later;
      pressure[i] += laterPressure;
      later += l[i];
      laterPressure += c[i] * l[i];
    }
  }

  private Parts evaluate(int type, double l, double c) {
    double rest = others[type];
    double rivals = rest == 0 ? c : pressure[type] / rest;
    double all = crowd(l + rest);
    double own = crowd(l);
    return new Parts(
        StrictMath.exp(-(l + rest)),
        c * StrictMath.exp(-l) * -StrictMath.expm1(-rest) / (c + rivals * (all - 1)),
        c * -StrictMath.expm1(-l) / (c * own + rivals * Math.max(0, all - own)));
  }

  /** q(l) = l + l² / (e^l − 1 − l), which is 2 at l = 0. */
  private static double crowd(double l) {
    if (l >= 1) {
      return l + l * l / (StrictMath.expm1(l) - l);
    }
    double series = 1;
    for (int k = SERIES_TERMS; k > 2; k--) {
      series = 1 + series * l / k;
    }
    return l + 2 / series;
  }
}
