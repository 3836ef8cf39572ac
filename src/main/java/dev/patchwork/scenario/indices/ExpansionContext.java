package dev.patchwork.scenario.indices;

import dev.patchwork.expression.SyntaxException;
import dev.patchwork.model.plan.IndexedEntry;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the writing out of a scenario's blocks shares. */
final class ExpansionContext {
  final IndexBindings bindings;
  final Declarations declared;
  final TemplateWriter writer;
  final ExpansionBudget budget = new ExpansionBudget();
  final List<IndexedEntry> entries = new ArrayList<>();

  private final Map<String, Template> templates = new HashMap<>();

  /** A step that may find fault with a value. */
  interface Step<T> {
    T run() throws SyntaxException;
  }

  ExpansionContext(Map<String, Index> indices, Declarations declared) {
    this.declared = declared;
    bindings = new IndexBindings(indices);
    writer = new TemplateWriter(bindings, declared);
  }

  Template template(String text, ConfigNode at) {
    return templates.computeIfAbsent(
        text, unused -> attempt(at, text, () -> TemplateParser.parse(text)));
  }

  /** A fault ends the reading, as it would most likely recur for every value of the indices. */
  <T> T attempt(ConfigNode at, String text, Step<T> step) {
    try {
      return step.run();
    } catch (SyntaxException e) {
      throw copy(at, "").fatal(e.reason() + " in \"" + text + "\"");
    }
  }

  void forEach(List<Index> over, ConfigNode at, IndexBindings.Visit visit) {
    try {
      bindings.forEach(over, visit);
    } catch (SyntaxException e) {
      throw at.fatal(e.reason());
    }
  }

  /** A value in place of what was written, which knows its line and the indices' values. */
  ConfigNode copy(ConfigNode written, String text) {
    return ConfigNode.ofText(written.path() + bindings.describe(), written.origin(), text);
  }

  /** A formula or equation, written out. Anything else is left to its reader to refuse. */
  ConfigNode formula(ConfigNode node) {
    if (!isText(node)) {
      return node;
    }
    String text = node.text("");
    return copy(node, attempt(node, text, () -> writer.text(template(text, node))));
  }

  double size(ConfigNode node) {
    return isText(node)
        ? attempt(node, node.text(""), () -> writer.size(template(node.text(""), node)))
        : 1;
  }

  /** Whether writing it out changes it. */
  boolean isIndexed(Template template) {
    return template.parts().stream()
        .anyMatch(
            part ->
                part instanceof Template.Member
                    || part instanceof Template.Sum
                    || (part instanceof Template.Name name
                        && bindings.all().containsKey(name.name())));
  }

  static boolean isText(ConfigNode node) {
    return node.present() && !node.isBlock() && !node.isList();
  }
}
