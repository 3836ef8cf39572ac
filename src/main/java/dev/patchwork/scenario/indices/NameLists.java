package dev.patchwork.scenario.indices;

import dev.patchwork.model.Family;
import dev.patchwork.scenario.input.ConfigNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Writes out the lists of species, and notes their families. */
final class NameLists {
  private final ExpansionContext context;
  private final KeyedBlocks blocks;
  private final List<Family> families = new ArrayList<>();
  private int species;

  NameLists(ExpansionContext context, KeyedBlocks blocks) {
    this.context = context;
    this.blocks = blocks;
  }

  List<Family> families() {
    return List.copyOf(families);
  }

  /** For {@code species}. */
  ConfigNode declare(ConfigNode list) {
    List<ConfigNode> written = new ArrayList<>();
    list.items().forEach(item -> written.addAll(declare(item, "species")));
    return list.present() ? ConfigNode.ofList(list.path(), list.origin(), written) : list;
  }

  /** For one of a lottery's types. */
  void declareType(ConfigNode type) {
    if (type.get("only").present()) {
      throw type.get("only")
          .fatal("cannot leave out types; give the index only the values that you need");
    }
    declare(type.get("name"), "the lottery's names");
  }

  private List<ConfigNode> declare(ConfigNode item, String block) {
    String text = item.text("X");
    Template template = context.template(text, item);
    if (!(template.alone() instanceof Template.Member member)) {
      context.declared.add(text, "", item);
      species++;
      return List.of(item);
    }
    List<Index> over = context.bindings.freeIn(List.of(template));
    context.budget.write(item, block, IndexBindings.combinations(over), 1);
    blocks.setIndices(member);
    List<ConfigNode> written = new ArrayList<>();
    List<String> names = new ArrayList<>();
    context.forEach(
        over,
        item,
        () -> {
          String name = context.writer.name(member);
          context.declared.add(name, member.family(), item);
          names.add(name);
          written.add(context.copy(item, name));
        });
    if (names.size() > 1) {
      boolean plain =
          member.subscripts().size() == 1
              && member.subscripts().get(0).alone() instanceof Template.Name;
      families.add(
          new Family(
              text.strip(),
              over.stream().map(Index::name).collect(Collectors.joining(", ")),
              species,
              names.stream().map(name -> name.substring(member.family().length() + 1)).toList(),
              plain ? over.get(0).values() : new double[0]));
    }
    species += names.size();
    return written;
  }

  /** For a list of species that are declared elsewhere. */
  ConfigNode existing(ConfigNode list) {
    List<ConfigNode> written = new ArrayList<>();
    for (ConfigNode item : list.items()) {
      List<Index> over = context.bindings.freeIn(List.of(context.template(item.text("X"), item)));
      context.budget.write(item, "the invasion", IndexBindings.combinations(over), 1);
      context.forEach(over, item, () -> written.add(context.formula(item)));
    }
    return list.present() ? ConfigNode.ofList(list.path(), list.origin(), written) : list;
  }
}
