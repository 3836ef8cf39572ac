package dev.patchwork.scenario.space;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.InputProblems;
import dev.patchwork.files.raster.Raster;
import dev.patchwork.files.table.TableFile;
import dev.patchwork.model.InputException;
import dev.patchwork.model.space.Links;
import dev.patchwork.scenario.StoredInputs;
import dev.patchwork.scenario.formulas.SpaceNames;
import dev.patchwork.scenario.input.ColumnMap;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.input.HoconReader;
import dev.patchwork.scenario.landscape.EarlierRun;
import dev.patchwork.scenario.landscape.EdgeFile;
import dev.patchwork.scenario.landscape.EdgeList;
import dev.patchwork.scenario.landscape.GraphNodes;
import dev.patchwork.scenario.landscape.IncompleteRows;
import dev.patchwork.scenario.landscape.MatrixFile;
import dev.patchwork.scenario.landscape.PatchTable;
import dev.patchwork.scenario.landscape.RasterLayers;
import dev.patchwork.scenario.landscape.TableTargets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;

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
    table = table.or(() -> file.graph().flatMap(data -> PatchTable.ofNodes(data, map, targets)));
  }

  /** One table of patches, and then any run's patches.csv. */
  private void openTables(ColumnMap map) {
    ConfigNode key = keys.get("table");
    List<InputFile> files = new ArrayList<>();
    for (ConfigNode item : key.items().isEmpty() ? List.of(key) : key.items(2)) {
      InputFile file = item.file(InputLimits.CSV_BYTES);
      TableFile rows = keys.block().table(file);
      Optional<EarlierRun> run = EarlierRun.open(rows, targets);
      if (run.isEmpty() && !files.isEmpty()) {
        throw item.fatal("only a run's patches.csv can follow the first table");
      }
      if (run.isEmpty()) {
        open(rows, map);
      } else if (files.isEmpty()
          && (keys.kind().equals("points") || !map.names().isEmpty() || item.origin().override())) {
        // A patches.csv has only counts, so the rest comes from the table that its run kept beside
        // it.
        beside(item, tableOfRun(item))
            .filter(own -> EarlierRun.open(own, targets).isEmpty())
            .ifPresent(
                own -> {
                  files.add(own.file());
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

  private void open(TableFile file, ColumnMap map) {
    table =
        Optional.of(PatchTable.open(file, map, targets, keys.kind(), keys.get("matrix").present()));
  }

  /** What a run's scenario calls its table, which may be packed or a workbook's sheet. */
  private String tableOfRun(ConfigNode item) {
    return beside(item, "scenario.conf")
        .flatMap(
            text ->
                new HoconReader(new InputProblems(true))
                        .read(
                            text.file().label(),
                            text.file().text(),
                            new InputFolder.InMemory(Map.of()),
                            List.of())
                        .get("space")
                        .get("table")
                        .items()
                        .stream()
                        .findFirst())
        .map(name -> name.text(""))
        .filter(name -> name.startsWith("table."))
        .orElse("table.csv");
  }

  private Optional<TableFile> beside(ConfigNode item, String name) {
    try {
      return Optional.of(
          keys.block()
              .table(
                  item.origin()
                      .folder()
                      .read(
                          item.text("").replaceFirst("[^/\\\\]*$", Matcher.quoteReplacement(name)),
                          InputLimits.CSV_BYTES)));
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

  RasterLayers raster(boolean periodic) {
    Map<String, InputFile> files =
        new LinkedHashMap<>(Map.of(SpaceKeys.HABITAT, attachments.ofSpace(keys.block(), "raster")));
    keys.get("layers")
        .entries()
        .forEach((name, node) -> files.put(name, attachments.layer(name, node)));
    Map<String, Raster> rasters = new LinkedHashMap<>();
    files.forEach(
        (name, file) ->
            rasters.put(
                name,
                Raster.read(file, problems, keys.block().missing(), keys.get("missing").path())));
    return RasterLayers.of(rasters, periodic, incomplete);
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
