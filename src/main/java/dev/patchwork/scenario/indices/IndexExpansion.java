package dev.patchwork.scenario.indices;

import dev.patchwork.files.InputFile;
import dev.patchwork.model.Family;
import dev.patchwork.model.plan.IndexedEntry;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.ScenarioKeys;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A scenario with its indices written out.
 *
 * @param entries what was written with indices, for showing the model as it was written
 * @param families the families of species
 * @param fixed the parameters whose values have decided subscripts or conditions
 * @param familyOf the family of a name, or the empty text
 */
public record IndexExpansion(
    ConfigNode root,
    List<IndexedEntry> entries,
    List<Family> families,
    Set<String> fixed,
    UnaryOperator<String> familyOf) {
  private static final List<String> DEFINING =
      List.of("parameters", "draws", "formulas", "observables");

  /** The blocks whose keys may have subscripts. */
  private static final List<String> KEYED =
      Stream.concat(ScenarioKeys.formulaBlocks().stream(), Stream.of("sweep")).toList();

  /** Reads the file of a key in a top-level block, and keeps it for the run folder. */
  public interface Tables {
    InputFile read(String block, String key, ConfigNode file);
  }

  public static IndexExpansion of(ConfigNode root, Tables tables) {
    if (!root.get("indices").present()) {
      return new IndexExpansion(root, List.of(), List.of(), Set.of(), name -> "");
    }
    if (root.get("sbml").present()) {
      throw root.get("indices")
          .fatal("cannot be combined with sbml, whose species and reactions are its own");
    }
    Declarations declared = new Declarations();
    declared.parameters.putAll(root.get("parameters").entries());
    ExpansionContext context =
        new ExpansionContext(Index.read(root.get("indices"), declared), declared);
    root.origin().problems().throwIfAny();
    KeyedBlocks blocks = new KeyedBlocks(context, tables);
    RepeatedEntries lists = new RepeatedEntries(context, blocks);
    NameLists names = new NameLists(context, blocks);
    ConfigNode written =
        root.without("indices").with("species", names.declare(root.get("species")));
    ConfigNode lottery = root.get("lottery");
    for (ConfigNode type : lottery.get("types").items()) {
      names.declareType(type);
    }
    List<Family> families = names.families();
    ConfigNode environment = root.get("environment");
    ConfigNode shared = names.declare(environment.get("species"));
    DEFINING.forEach(block -> blocks.declare(block, root.get(block)));
    for (String index : context.bindings.all().keySet()) {
      context
          .declared
          .place(index)
          .ifPresent(
              at ->
                  at.reject("the name " + index + " is also that of an index; rename one of them"));
    }
    root.origin().problems().throwIfAny();
    for (String block : KEYED) {
      written = written.with(block, blocks.expand(block, root.get(block)));
      if (block.equals("parameters")) {
        // The later blocks' subscripts may use their members.
        context.declared.parameters.putAll(written.get(block).entries());
      }
    }
    for (String list : ScenarioKeys.lists()) {
      written = written.with(list, lists.expand(list, root.get(list)));
    }
    written = written.with("environment", environment(environment, shared, blocks, lists));
    if (lottery.isBlock()) {

      written =
          written.with(
              "lottery", lottery.with("types", lists.expand("types", lottery.get("types"))));
    }
    ConfigNode invasion = root.get("invasion");
    if (invasion.isBlock()) {
      written =
          written.with("invasion", invasion.with("types", names.existing(invasion.get("types"))));
    }
    for (String path : ScenarioKeys.singleFormulas()) {
      written = withFormula(written, List.of(path.split("\\.")), context);
    }
    return new IndexExpansion(
        written,
        List.copyOf(context.entries),
        families,
        context.declared.fixedParameters(),
        context.declared::familyOf);
  }

  /**
   * Spells the subscripts of top-level keys in one way, so that {@code --set} replaces a key
   * however either is spaced.
   */
  public static ConfigNode normalised(ConfigNode root) {
    ConfigNode result = root;
    for (String name : KEYED) {
      ConfigNode block = root.get(name);
      if (block.isBlock() && root.get("indices").present()) {
        Map<String, ConfigNode> entries = new LinkedHashMap<>();
        block
            .entries()
            .forEach(
                (key, value) ->
                    entries.merge(
                        key.contains("[") ? EntryNames.spelt(key) : key,
                        value,
                        (a, b) -> {
                          if (a.origin().override() == b.origin().override()) {
                            b.reject("is given twice, in two spellings");
                          }
                          return a.origin().override() ? a : b;
                        }));
        result = result.with(name, ConfigNode.ofBlock(block.path(), block.origin(), entries));
      }
    }
    return result;
  }

  private static ConfigNode environment(
      ConfigNode block, ConfigNode species, KeyedBlocks blocks, RepeatedEntries lists) {
    return !block.isBlock()
        ? block
        : block
            .with("species", species)
            .with("initial", blocks.expand("", block.get("initial")))
            .with("reactions", lists.expand("the environment's reactions", block.get("reactions")));
  }

  private static ConfigNode withFormula(
      ConfigNode node, List<String> path, ExpansionContext context) {
    if (path.isEmpty()) {
      return context.formula(node);
    }
    return node.isBlock()
        ? node.with(
            path.get(0), withFormula(node.get(path.get(0)), path.subList(1, path.size()), context))
        : node;
  }
}
