package dev.patchwork.dynamics.lottery;

/** The saturated limit: every free territory is won, by type i with chance c_i·l_i / Σ c_j·l_j. */
final class ClassicContest implements TerritoryContest {
  /** A Σ c·l below this counts as no propagules, since dividing by it could overflow. */
  private static final double NONE = 1e-200;

  @Override
  public void success(int types, double[] l, double[] c, double[] out) {
    double pressure = 0;
    for (int i = 0; i < types; i++) {
      pressure += c[i] * l[i];
    }
    for (int i = 0; i < types; i++) {
      out[i] = pressure < NONE ? 0 : c[i] / pressure;
    }
  }

  @Override
  public Parts parts(int type, double[] l, double[] c) {
    double[] success = new double[l.length];
    success(l.length, l, c, success);
    return new Parts(0, 0, success[type]);
  }
}
