package dev.patchwork.dynamics.lottery;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The exact expectation under Poisson scattering. A propagule of type i wins with probability E[c_i
 * / (c_i + Σ c_j·x_j)] = ∫ c_i·exp(−c_i·t − Σ l_j·(1 − e^(−c_j·t))) dt.
 *
 * <p>Adjacent types of equal c are one rival, and a single rival has the closed form (1 − e^−L)/L.
 */
final class ExpectedContest implements TerritoryContest {
  private final List<Rival> rivals = new ArrayList<>();

  /** The propagules of one c. Its table depends on the rate alone, so keeping it changes no bit. */
  private static final class Rival {
    double ability;
    double density;
    double success;
    double rate;
    int filled;

    /** e^(−rate·t) at each node. */
    double[] decay = new double[0];

    /** 1 − decay, with its own digits. */
    double[] rise = new double[0];

    void tabulate(double newRate, int nodes) {
      filled = newRate == rate ? filled : 0;
      rate = newRate;
      if (decay.length < nodes) {
        decay = Arrays.copyOf(decay, nodes);
        rise = Arrays.copyOf(rise, nodes);
      }
      for (; filled < nodes; filled++) {
        double x = rate * Quadrature.node(filled);
        if (x < 0.5) {
          rise[filled] = -StrictMath.expm1(-x);
          decay[filled] = 1 - rise[filled];
        } else {
          decay[filled] = StrictMath.exp(-x);
          rise[filled] = 1 - decay[filled];
        }
      }
    }
  }

  @Override
  public void success(int types, double[] l, double[] c, double[] out) {
    int count = group(types, l, c);
    if (count == 1) {
      Rival only = rivals.get(0);
      only.success = only.density == 0 ? 1 : -StrictMath.expm1(-only.density) / only.density;
    } else if (count > 1) {
      integrate(count);
    }
    for (int i = 0, rival = -1; i < types; i++) {
      rival += i == 0 || c[i] != c[i - 1] ? 1 : 0;
      out[i] = rivals.get(rival).success;
    }
  }

  @Override
  public Parts parts(int type, double[] l, double[] c) {
    double strongest = 0;
    double pressure = 0;
    double total = 0;
    for (int j = 0; j < l.length; j++) {
      strongest = Math.max(strongest, c[j]);
      pressure += c[j] * l[j];
      total += l[j];
    }
    double scale = Quadrature.scale(2 * strongest + pressure);
    double rate = c[type] * scale;
    double rare = 0;
    double abundant = 0;
    for (int k = 0, nodes = Quadrature.nodes(rate); k < nodes; k++) {
      double t = Quadrature.node(k) * scale;
      double othersRisen = 0;
      double othersLeft = 0;
      for (int j = 0; j < l.length; j++) {
        if (j != type) {
          othersRisen -= l[j] * StrictMath.expm1(-c[j] * t);
          othersLeft += l[j] * StrictMath.exp(-c[j] * t);
        }
      }
      double decay = StrictMath.exp(-c[type] * t);
      double weight = Quadrature.weight(k) * rate * decay * StrictMath.exp(-othersRisen);
      rare -= weight * StrictMath.exp(-l[type]) * StrictMath.expm1(-othersLeft);
      abundant -=
          weight
              * StrictMath.exp(l[type] * StrictMath.expm1(-c[type] * t))
              * StrictMath.expm1(-l[type] * decay);
    }
    return new Parts(StrictMath.exp(-total), rare, abundant);
  }

  private int group(int types, double[] l, double[] c) {
    int count = 0;
    for (int i = 0; i < types; i++) {
      if (i == 0 || c[i] != c[i - 1]) {
        if (count == rivals.size()) {
          rivals.add(new Rival());
        }
        Rival rival = rivals.get(count++);
        rival.ability = c[i];
        rival.density = 0;
        rival.success = 0;
      }
      rivals.get(count - 1).density += l[i];
    }
    return count;
  }

  private void integrate(int count) {
    double weakest = Double.POSITIVE_INFINITY;
    double strongest = 0;
    double pressure = 0;
    for (int r = 0; r < count; r++) {
      Rival rival = rivals.get(r);
      weakest = Math.min(weakest, rival.ability);
      strongest = Math.max(strongest, rival.ability);
      pressure += rival.ability * rival.density;
    }
    double scale = Quadrature.scale(strongest + pressure);
    int nodes = Quadrature.nodes(weakest * scale);
    for (int r = 0; r < count; r++) {
      rivals.get(r).tabulate(rivals.get(r).ability * scale, nodes);
    }
    // By Jensen's inequality no success is below weakest / (weakest + pressure).
    double negligible = Quadrature.REACH + 1 + Math.getExponent(1 + pressure / weakest);
    double exponent = 0;
    for (int k = 0; k < nodes && exponent < negligible; k++) {
      exponent = 0;
      for (int r = 0; r < count; r++) {
        exponent += rivals.get(r).density * rivals.get(r).rise[k];
      }
      double weight = Quadrature.weight(k) * StrictMath.exp(-exponent);
      for (int r = 0; r < count; r++) {
        Rival rival = rivals.get(r);
        rival.success += rival.rate * rival.decay[k] * weight;
      }
    }
  }
}
