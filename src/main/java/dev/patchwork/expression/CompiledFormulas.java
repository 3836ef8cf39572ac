package dev.patchwork.expression;

import java.util.List;
import java.util.stream.IntStream;

/** A list of formulas in slots and parameters, compiled. Stateless, so threads may share it. */
public abstract class CompiledFormulas {
  protected CompiledFormulas() {}

  /** Writes each formula's value, for the patch at {@code offset}, into {@code out}. */
  public abstract void evaluate(double[] state, int offset, double[] parameters, double[] out);

  public static CompiledFormulas compile(List<Expression> formulas) {
    String parameters = "double[] v, int o, double[] p, double[] out";
    GeneratedCodeSplitter methods = new GeneratedCodeSplitter(parameters);
    GeneratedCodeSplitter.Code all =
        methods.sequence(
            IntStream.range(0, formulas.size())
                .mapToObj(i -> methods.value(formulas.get(i)).within("out[" + i + "] = ", ";"))
                .toList());
    return JavaSource.instantiate(
        CompiledFormulas.class,
        "public void evaluate(" + parameters + ") {" + all.java() + "}\n" + methods.members());
  }
}
