package dev.patchwork.scenario.readers;

import dev.patchwork.files.NameSuggestions;
import dev.patchwork.files.table.Table;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.scenario.StoredInputs;
import dev.patchwork.scenario.input.ColumnMap;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.series.TimeColumn;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The file of {@code transfers}, and its columns. */
public final class TransferFile {
  private static final List<String> COLUMNS =
      List.of("time", "date", "from", "to", "species", "count", "share");
  private static final String ADVICE =
      "; other headings go in transfers { file = ..., columns { from = origin } }";

  final ConfigNode node;
  final ConfigNode block;
  final Table csv;
  final Map<String, Integer> columns;
  final TimeColumn when;

  TransferFile(ConfigNode node, StoredInputs attachments) {
    this.node = node;
    block = node.isBlock() ? node : ConfigNode.ofBlock(node.path(), node.origin(), Map.of());
    TableFile file = block.table(attachments.transfers(node));
    ColumnMap map = new ColumnMap(block.get("columns").only(COLUMNS.toArray(String[]::new)));
    csv =
        map.present()
            ? map.open(file)
            : file.find(
                    header ->
                        header.containsAll(List.of("from", "to"))
                            || header.containsAll(List.of("source", "target")))
                .orElseThrow(
                    () ->
                        file.noHeader(
                            "the columns time, from, to, species, and count or share", ADVICE));
    columns = map.positions(csv);
    for (String name : List.of("from", "to", "species", "count", "share", "source", "target")) {
      Optional.ofNullable(csv.remark(name, columns))
          .ifPresent(
              own ->
                  columns.putIfAbsent(name.replace("source", "from").replace("target", "to"), own));
    }
    List.of(List.of("from"), List.of("to"), List.of("count", "share")).forEach(this::require);
    when = new TimeColumn(csv, columns, block, node);
    for (String heading : map.present() ? List.<String>of() : csv.header()) {
      if (COLUMNS.stream().noneMatch(heading::equalsIgnoreCase)
          && COLUMNS.stream().anyMatch(name -> NameSuggestions.isNear(heading, name))) {
        throw csv.at().fatal(NameSuggestions.unknown("column", heading, COLUMNS));
      }
    }
  }

  /** Refuses a file that has none of these columns. */
  void require(List<String> any) {
    if (any.stream().noneMatch(columns::containsKey)) {
      throw csv.at().fatal("needs the column " + String.join(" or ", any) + ADVICE);
    }
  }
}
