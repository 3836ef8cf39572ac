package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.List;

/** A list of formulas in slots and parameters, compiled. Stateless, so threads may share it. */
public abstract class CompiledFormulas {
  /** Beyond any slot of a patch. */
  private static final int FIRST_TERM = 1 << 30;

  protected CompiledFormulas() {}

  /** Writes each formula's value, for the patch at {@code offset}, into {@code out}. */
  public abstract void evaluate(double[] state, int offset, double[] parameters, double[] out);

  public static CompiledFormulas compile(List<Expression> formulas) {
    SharedTerms shared = SharedTerms.of(formulas, FIRST_TERM);
    GeneratedCodeSplitter methods =
        new GeneratedCodeSplitter(
            "double[] v, int o, double[] p, double[] out, double[] t",
            leaf ->
                leaf instanceof Expression.Slot slot && slot.index() >= FIRST_TERM
                    ? "t[" + (slot.index() - FIRST_TERM) + "]"
                    : JavaSource.fromArrays(leaf));
    List<GeneratedCodeSplitter.Code> statements = new ArrayList<>();
    for (Expression term : shared.terms()) {
      statements.add(methods.value(term).within("t[" + statements.size() + "] = ", ";"));
    }
    for (int i = 0; i < formulas.size(); i++) {
      statements.add(methods.value(shared.formulas().get(i)).within("out[" + i + "] = ", ";"));
    }
    String terms = shared.terms().isEmpty() ? "null" : "new double[" + shared.terms().size() + "]";
    String body = "double[] t = " + terms + ";" + methods.sequence(statements).java();
    return JavaSource.instantiate(
        CompiledFormulas.class,
        "public void evaluate(double[] v, int o, double[] p, double[] out) {"
            + body
            + "}\n"
            + methods.members());
  }
}
