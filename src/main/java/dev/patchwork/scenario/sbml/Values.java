package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.scenario.input.Node;
import dev.patchwork.scenario.input.Origin;
import java.util.Map;
import org.sbml.jsbml.SBase;

/** Makes scenario values that point back to their lines in the SBML file. */
record Values(String label, Origin scenario, Symbols symbols, String time) {

  /** A formula whose translation may fail. */
  @FunctionalInterface
  interface Translation {
    Expression get() throws SyntaxException;
  }

  Node text(SBase element, String text) {
    return Node.ofText(path(element), origin(element), text);
  }

  Node block(SBase element, Map<String, Node> entries) {
    return Node.ofBlock(path(element), origin(element), entries);
  }

  void reject(SBase element, String problem) {
    text(element, "").reject(problem);
  }

  /** A formula that must not depend on time. */
  Node formula(SBase element, Translation translation) {
    return timed(
        element,
        () -> {
          Expression formula = translation.get();
          if (Thresholds.usesTime(formula)) {
            throw new SyntaxException(
                "time is supported only in events; use those, or interventions, to change a rate");
          }
          return formula;
        });
  }

  Node timed(SBase element, Translation translation) {
    try {
      symbols.reset();
      return text(element, symbols.text(translation.get(), time));
    } catch (SyntaxException e) {
      reject(element, e.reason());
      return text(element, "1");
    }
  }

  private static String path(SBase element) {
    return (element.getElementName() + " " + element.getId()).strip();
  }

  private Origin origin(SBase element) {
    String where = label + ":" + Screen.line(element.getMetaId());
    return new Origin(where, scenario.folder(), false, scenario.problems());
  }
}
