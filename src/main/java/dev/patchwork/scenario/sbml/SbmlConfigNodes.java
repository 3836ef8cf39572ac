package dev.patchwork.scenario.sbml;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.SyntaxException;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ValueOrigin;
import java.util.Map;
import org.sbml.jsbml.SBase;

/** Makes scenario values that point back to their lines in the SBML file. */
record SbmlConfigNodes(String label, ValueOrigin scenario, SbmlSymbols symbols, String time) {

  /** A formula whose translation may fail. */
  @FunctionalInterface
  interface Translation {
    Expression get() throws SyntaxException;
  }

  ConfigNode text(SBase element, String text) {
    return ConfigNode.ofText(path(element), origin(element), text);
  }

  ConfigNode block(SBase element, Map<String, ConfigNode> entries) {
    return ConfigNode.ofBlock(path(element), origin(element), entries);
  }

  void reject(SBase element, String problem) {
    text(element, "").reject(problem);
  }

  ConfigNode formula(SBase element, Translation translation) {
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

  private ValueOrigin origin(SBase element) {
    String where = label + ":" + SbmlValidator.line(element.getMetaId());
    return new ValueOrigin(where, scenario.folder(), false, scenario.problems(), true);
  }
}
