package dev.patchwork.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A list of formulas in slots and parameters, compiled. Stateless, so threads may share it. */
public abstract class CompiledFormulas {
  /** Beyond any slot of a patch. */
  private static final int FIRST_TERM = 1 << 30;

  protected CompiledFormulas() {}

  /** Writes each formula's value, for the patch at {@code offset}, into {@code out}. */
  public abstract void evaluate(double[] state, int offset, double[] parameters, double[] out);

  public static CompiledFormulas compile(List<Expression> formulas) {
    SharedTerms shared = SharedTerms.of(formulas, FIRST_TERM);
    if (JavaSource.isTooLargeToWrite(shared.formulas())) {
      return new Tabled(shared);
    }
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

  /** By shape. Each call gathers the slots, the parameters and the shared terms in one array. */
  private static final class Tabled extends CompiledFormulas {
    private final CompiledShapes shapes;
    private final int formulas;
    private final int terms;
    private int slots;
    private int parameters;

    Tabled(SharedTerms shared) {
      formulas = shared.formulas().size();
      terms = shared.terms().size();
      List<Expression> all =
          Stream.concat(shared.terms().stream(), shared.formulas().stream()).toList();
      all.forEach(formula -> formula.forEachLeaf(this::makeRoom));
      shapes =
          CompiledShapes.compile(
              all.stream().map(formula -> formula.mapLeaves(this::gathered)).toList(),
              new double[0]);
    }

    private void makeRoom(Expression leaf) {
      if (leaf instanceof Expression.Slot slot && slot.index() < FIRST_TERM) {
        slots = Math.max(slots, slot.index() + 1);
      } else if (leaf instanceof Expression.Parameter parameter) {
        parameters = Math.max(parameters, parameter.index() + 1);
      }
    }

    private Expression gathered(Expression leaf) {
      if (leaf instanceof Expression.Parameter parameter) {
        return new Expression.Slot(slots + parameter.index());
      }
      return leaf instanceof Expression.Slot slot && slot.index() >= FIRST_TERM
          ? new Expression.Slot(slots + parameters + slot.index() - FIRST_TERM)
          : leaf;
    }

    @Override
    public void evaluate(double[] state, int offset, double[] values, double[] out) {
      double[] all = new double[slots + parameters + terms];
      System.arraycopy(state, offset, all, 0, slots);
      System.arraycopy(values, 0, all, slots, parameters);
      for (int term = 0; term < terms; term++) {
        all[slots + parameters + term] = shapes.value(term, all, 0);
      }
      for (int formula = 0; formula < formulas; formula++) {
        out[formula] = shapes.value(terms + formula, all, 0);
      }
    }
  }
}
