package dev.patchwork.scenario;

import dev.patchwork.model.InputException;
import dev.patchwork.model.Links;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.InputFile;
import dev.patchwork.scenario.input.InputLimits;
import dev.patchwork.scenario.input.InputProblems;
import dev.patchwork.scenario.landscape.ColumnMap;
import dev.patchwork.scenario.landscape.EarlierRun;
import dev.patchwork.scenario.landscape.EdgeFile;
import dev.patchwork.scenario.landscape.EdgeList;
import dev.patchwork.scenario.landscape.GraphNodes;
import dev.patchwork.scenario.landscape.IncompleteRows;
import dev.patchwork.scenario.landscape.MatrixFile;
import dev.patchwork.scenario.landscape.PatchTable;
import dev.patchwork.scenario.landscape.RasterFile;
import dev.patchwork.scenario.landscape.TableTargets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The files of the {@code space} block. They are opened ahead of the formulas, to which they give
 * names.
 */
final class SpaceFiles {
  final IncompleteRows incomplete;
  final GraphNodes nodes;
  final List<EarlierRun> earlier = new ArrayList<>();
  private final SpaceKeys keys;
  private final StoredInputs attachments;
  private final TableTargets targets;
  private final InputProblems problems;
  private Optional<PatchTable> table = Optional.empty();
  private Optional<EdgeList> edges = Optional.empty();

  SpaceFiles(
      SpaceKeys keys, StoredInputs attachments, TableTargets targets, Predicate<String> isTaken) {
    this.keys = keys;
    this.attachments = attachments;
    this.targets = targets;
    problems = keys.block().origin().problems();
    incomplete = new IncompleteRows(keys.get("incomplete"));
    nodes = new GraphNodes();
    ColumnMap map = new ColumnMap(keys.get("columns"));
    if (keys.get("table").present() || keys.kind().equals("points")) {
      openTables(map);
    }
    if (keys.kind().equals("points")) {
      table.orElseThrow().addRowsAsNodes(nodes, List.of());
    } else if (keys.get("matrix").present() && keys.kind().equals("graph")) {
      edges =
          Optional.of(
              new MatrixFile(
                      attachments.ofSpace(keys.block(), "matrix"),
                      keys.block(),
                      table.map(PatchTable::rows).orElse(0))
                  .read(nodes, table));
    } else if (keys.kind().equals("graph")) {
      readEdges(map, isTaken);
    }
    if (table.isEmpty() && keys.get("columns").present()) {
      throw keys.get("columns")
          .fatal(
              "names the columns of space.table, which is missing; those of space.edges go in space.edge-columns");
    }
    if (keys.kind().equals("graph")) {
      table.ifPresent(rows -> rows.addNodes(nodes));
    }
  }

  private void readEdges(ColumnMap map, Predicate<String> isTaken) {
    keys.get("edge-columns")
        .entries()
        .forEach(
            (name, node) -> {
              if (!List.of("from", "to", Links.WEIGHT).contains(name) && isTaken.test(name)) {
                node.reject(
                    "'"
                        + name
                        + "' is already a name in this scenario; call the column something else");
              }
            });
    EdgeFile file =
        new EdgeFile(
            attachments.ofSpace(keys.block(), "edges"),
            keys.block(),
            nodes,
            incomplete,
            name ->
                (keys.words().contains(name) && !isTaken.test(name))
                    || (name.equals(Links.DISTANCE) && keys.get("within").present()));
    edges = Optional.of(file.edges());
    table = table.or(() -> file.nodeData().flatMap(data -> PatchTable.ofNodes(data, map, targets)));
  }

  /** One table of patches, and then any run's patches.csv. */
  private void openTables(ColumnMap map) {
    ConfigNode key = keys.get("table");
    List<InputFile> files = new ArrayList<>();
    for (ConfigNode item : key.items().isEmpty() ? List.of(key) : key.items(2)) {
      InputFile file = item.file(InputLimits.CSV_BYTES);
      Optional<EarlierRun> run = EarlierRun.open(file, problems, targets);
      if (run.isEmpty() && !files.isEmpty()) {
        throw item.fatal("only a run's patches.csv can follow the first table");
      }
      if (run.isEmpty()) {
        open(file, map);
      } else if (files.isEmpty()
          && (keys.kind().equals("points") || !map.names().isEmpty() || item.origin().override())) {
        // A patches.csv has only counts, so the rest comes from the table that its run kept beside
        // it.
        beside(item, "table.csv")
            .filter(own -> EarlierRun.open(own, problems, targets).isEmpty())
            .ifPresent(
                own -> {
                  files.add(own);
                  open(own, map);
                });
        if (files.isEmpty() && keys.kind().equals("points")) {
          throw item.fatal(
              "is a run's patches.csv, which has only counts; name the landscape's table too, as in table = [\"meadows.csv\", \"patches.csv\"]");
        }
      }
      if (run.isPresent() && item.text("").endsWith("patches.csv")) {
        beside(item, "patch-names.csv").ifPresent(run.get()::expectNames);
      }
      run.ifPresent(earlier::add);
      files.add(file);
    }
    attachments.tables(key, files);
  }

  private void open(InputFile file, ColumnMap map) {
    table =
        Optional.of(PatchTable.open(file, map, targets, keys.kind(), keys.get("matrix").present()));
  }

  private static Optional<InputFile> beside(ConfigNode item, String name) {
    try {
      return Optional.of(
          item.origin()
              .folder()
              .read(item.text("").replaceFirst("[^/\\\\]*$", name), InputLimits.CSV_BYTES));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  Optional<PatchTable> table() {
    return table;
  }

  Optional<EdgeList> edges() {
    return edges;
  }

  RasterFile.Raster raster(boolean periodic) {
    return RasterFile.read(attachments.ofSpace(keys.block(), "raster"), problems, periodic);
  }

  void announce(SpaceNames names) {
    boolean mapped = table.isPresent() && table.get().hasCoordinates();
    boolean grid =
        List.of("square", "hexagonal", "raster").contains(keys.kind()) && keys.block().present();
    if (mapped || grid) {
      names.haveCoordinates(
          mapped || keys.kind().equals("raster"), mapped && table.get().isGeographic());
      names.haveLinkColumns(List.of(Links.DISTANCE));
    }
    edges.ifPresent(list -> names.haveLinkColumns(list.columns()));
  }
}
