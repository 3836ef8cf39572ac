package dev.patchwork.expression;

import java.util.List;

/** A list of formulas in slots and parameters, compiled. Stateless, so threads may share it. */
public abstract class Formulas {
  protected Formulas() {}

  /** Writes each formula's value, for the patch at {@code offset}, into {@code out}. */
  public abstract void evaluate(double[] state, int offset, double[] parameters, double[] out);

  public static Formulas compile(List<Expression> formulas) {
    String signature = "(double[] v, int o, double[] p, double[] out) {\n";
    StringBuilder parts = new StringBuilder();
    StringBuilder calls = new StringBuilder();
    int next = 0;
    while (next < formulas.size()) {
      calls.append("part").append(next).append("(v, o, p, out);\n");
      parts.append("static void part").append(next).append(signature);
      for (int nodes = 0; next < formulas.size() && nodes < JavaSource.METHOD_NODES; next++) {
        Expression formula = formulas.get(next);
        nodes += JavaSource.nodes(formula) + 1;
        parts.append("out[").append(next).append("] = ");
        parts.append(JavaSource.of(formula, JavaSource::fromArrays)).append(";\n");
      }
      parts.append("}\n");
    }
    return JavaSource.instantiate(
        Formulas.class, parts + "public void evaluate" + signature + calls + "}\n");
  }
}
