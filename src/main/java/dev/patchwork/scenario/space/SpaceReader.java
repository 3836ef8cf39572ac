package dev.patchwork.scenario.space;

import dev.patchwork.expression.Expression;
import dev.patchwork.expression.NumberText;
import dev.patchwork.files.InputLimits;
import dev.patchwork.model.InitialState;
import dev.patchwork.model.space.CompleteGraph;
import dev.patchwork.model.space.Coordinates;
import dev.patchwork.model.space.Graph;
import dev.patchwork.model.space.Landscape;
import dev.patchwork.model.space.Lattice;
import dev.patchwork.model.space.LinkWeights;
import dev.patchwork.model.space.Links;
import dev.patchwork.model.space.Sites;
import dev.patchwork.model.space.Space;
import dev.patchwork.scenario.StoredInputs;
import dev.patchwork.scenario.formulas.PlainNumber;
import dev.patchwork.scenario.formulas.RangeRequirement;
import dev.patchwork.scenario.formulas.Sees;
import dev.patchwork.scenario.input.ConfigNode;
import dev.patchwork.scenario.landscape.GraphNodes;
import dev.patchwork.scenario.landscape.GridLinks;
import dev.patchwork.scenario.landscape.PatchTable;
import dev.patchwork.scenario.landscape.PointLinks;
import dev.patchwork.scenario.landscape.RasterLayers;
import dev.patchwork.scenario.landscape.TableTargets;
import dev.patchwork.scenario.readers.ReaderContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the patches and links that the {@code space} block describes. */
public final class SpaceReader {
  private static final int BYTES_PER_PATCH = 150;
  private static final int BYTES_PER_COUNT = 24;

  private final SpaceKeys keys;
  private final ConfigNode block;
  private final ReaderContext context;
  private final SpaceFiles files;
  private final boolean fillsHabitat;
  private final List<InitialState.Column> values = new ArrayList<>();
  private List<String> labels = List.of();
  private Optional<LinkWeights> weights = Optional.empty();

  /**
   * The patches, and the values that the files give them. Weights that are a formula are yet to be
   * worked out.
   */
  public record Result(Space space, Landscape landscape, List<InitialState.Column> table) {}

  /** {@code undefined} are the parameters that only the space's files define. */
  public SpaceReader(
      SpaceKeys keys,
      ReaderContext context,
      StoredInputs attachments,
      Set<String> undefined,
      Predicate<String> isTaken) {
    this.keys = keys;
    this.context = context;
    block = keys.block();
    Map<String, Expression> targets =
        Stream.of("table", "edges", "layers").anyMatch(key -> block.get(key).present())
            ? context.scope().assignable()
            : new HashMap<>();
    targets.keySet().removeAll(List.of("patch", "row", "column"));
    targets.keySet().removeIf(context.scope()::isEnvironment);
    keys.parameters()
        .forEach(
            (name, node) -> {
              if (!node.path().equals("space.raster")
                  && !targets.containsKey(name)
                  && isTaken.test(name)) {
                node.reject(
                    "'"
                        + name
                        + "' is already a name in this scenario, and no species or parameter");
              }
            });
    fillsHabitat =
        context.scope().parameters().containsKey(SpaceKeys.HABITAT)
            && !context.scope().isEnvironment(SpaceKeys.HABITAT);
    RangeRequirement.Range range = context.counts();
    files =
        new SpaceFiles(
            keys,
            attachments,
            new TableTargets(
                targets,
                undefined,
                count ->
                    range.holds(count) ? Optional.empty() : Optional.of(range.complaint(count)),
                keys.words()::contains),
            isTaken);
    files.announce(context.scope().space());
  }

  public Result read() {
    if (block.entries().isEmpty()) {
      return new Result(Lattice.WELL_MIXED, Landscape.PLAIN, List.of());
    }
    String boundary = keys.boundary();
    Space space =
        switch (keys.kind()) {
          case "graph", "points" -> graph();
          case "raster" -> raster(boundary);
          case SpaceKeys.GENERATED -> generated();
          default -> regular(lattice(keys.kind(), boundary.equals("periodic")), boundary);
        };
    files.earlier.forEach(run -> values.addAll(run.read(space)));
    return new Result(
        space,
        new Landscape(weights, labels, Map.of(), files.incomplete.total()),
        List.copyOf(values));
  }

  private Optional<Coordinates> readTable(Space space, Optional<GraphNodes> nodes) {
    PatchTable.Contents contents =
        files
            .table()
            .map(table -> table.read(space, nodes, files.incomplete))
            .orElse(PatchTable.Contents.NONE);
    values.addAll(contents.values());
    labels = contents.labels();
    return contents.coordinates();
  }

  private Space graph() {
    List<String> names = files.nodes.numbered();
    Links none = new Links(new int[names.size() + 1], new int[0], Map.of());
    Optional<Coordinates> map =
        readTable(
            Graph.of(new Sites.Named(names, Optional.empty()), none), Optional.of(files.nodes));
    files.nodes.finish();
    if (names.isEmpty()) {
      throw block
          .get(files.edges().isPresent() ? "edges" : "table")
          .fatal("the file names no patch");
    }
    Sites sites = new Sites.Named(names, map);
    ConfigNode key = block.get("within");
    double within = PlainNumber.read(context.numbers().fixed(key), Double.POSITIVE_INFINITY);
    if (within < 0
        || (key.present() && !context.scope().space().linkColumns().contains(Links.DISTANCE))) {
      key.reject(
          within < 0
              ? "must be a distance of at least 0"
              : "these links have no distance" + context.scope().space().advice(Links.DISTANCE));
    }
    block.origin().problems().throwIfAny();
    if (files.edges().isEmpty()) {
      return weighted(
          sites,
          key.present()
              ? PointLinks.of(map.orElseThrow(), within, key)
              : PointLinks.allPairs(names.size(), key));
    }
    Links links = files.edges().get().links(files.nodes, names.size());
    if (block.get("matrix").present()) {
      links = links.sorted();
    }
    if (block.get("matrix-holds").is("distance")
        && !key.present()
        && !keys.words().contains(Links.DISTANCE)) {
      block
          .get("matrix-holds")
          .warn(
              "no formula reads the distances, so every link has the weight 1; give space.weight, as in \"exp(-distance)\"");
    }
    return weighted(
        sites,
        key.present()
            ? near(sites, links, within + map.map(PointLinks::rounding).orElse(0.0))
            : links);
  }

  private static Links near(Sites sites, Links links, double within) {
    BitSet kept = new BitSet();
    for (int patch = 0; patch < sites.count(); patch++) {
      for (int link = links.first()[patch]; link < links.first()[patch + 1]; link++) {
        kept.set(
            link, PointLinks.isWithin(links.value(Links.DISTANCE, sites, patch, link), within));
      }
    }
    return links.only(kept::get);
  }

  private Space generated() {
    Links links = GeneratedGraph.read(block.get("generate"), keys.runSeed(), context.numbers());
    Space space = weighted(numbered(links.first().length - 1), links);
    readTable(space, Optional.empty());
    return space;
  }

  private static Sites numbered(int patches) {
    return new Sites.Named(
        IntStream.range(0, patches).mapToObj(Integer::toString).toList(), Optional.empty());
  }

  private Space raster(String boundary) {
    RasterLayers raster = files.raster(boundary.equals("periodic"));
    raster
        .values()
        .forEach(
            (name, cells) -> {
              if (name.equals(SpaceKeys.HABITAT) && !fillsHabitat) {
                block
                    .get("raster")
                    .warn(
                        "its values are not read, since the scenario uses the name habitat for something else");
                return;
              }
              ConfigNode key = block.get("layers").get(name);
              context
                  .scope()
                  .speciesOrParameter(name, key)
                  .ifPresent(target -> values.add(new InitialState.Column(target, cells)));
              if (context.scope().species().containsKey(name)) {
                DoubleStream.of(cells)
                    .filter(count -> !context.counts().holds(count))
                    .findFirst()
                    .ifPresent(count -> key.reject(context.counts().complaint(count)));
              }
            });
    Space space = ofCells(raster.sites(), boundary, raster.degrees());
    readTable(space, Optional.empty());
    return space;
  }

  /** A lattice needs no list of its links, unless they are not all alike. */
  private Space regular(Space plain, String boundary) {
    readTable(plain, Optional.empty());
    if (plain instanceof Lattice grid
        && (block.get("weight").present()
            || block.get("diagonals").flag()
            || boundary.equals("absorbing"))) {
      if (block.get("diagonals").flag() && grid.layers() > 1) {
        block.get("diagonals").reject("are for a lattice of rows and columns, and not for a cube");
      }
      return ofCells(
          new Sites.Cells(grid, IntStream.range(0, grid.patches()).toArray(), Optional.empty()),
          boundary,
          false);
    }
    return !block.get("weight").present()
        ? plain
        : weighted(
            numbered(plain.patches()), PointLinks.allPairs(plain.patches(), block.get("within")));
  }

  private Space ofCells(Sites.Cells sites, String boundary, boolean degrees) {
    return weighted(
        sites,
        GridLinks.of(
            sites,
            block.get("diagonals").flag(),
            boundary.equals("absorbing"),
            keys.words().contains(Links.DISTANCE),
            degrees));
  }

  private Space weighted(Sites sites, Links links) {
    ConfigNode node = block.get("weight");
    if (node.present()) {
      Expression formula = context.scope().formula(node, Sees.LINK);
      block.origin().problems().throwIfAny();
      weights = Optional.of(new LinkWeights(sites, links, formula, node.where()));
      if (links.columns().containsKey(Links.WEIGHT)
          && !formula.anyLeaf(new Expression.LinkValue(Links.WEIGHT)::equals)) {
        node.warn(
            "replaces the file's weights, of which only 0 still means no link; to keep them, multiply by weight");
      }
    }
    return Graph.of(sites, links);
  }

  private Space lattice(String kind, boolean periodic) {
    ConfigNode size = block.get("size");
    int[] sides = sides(size);
    int least = kind.equals("hexagonal") ? 2 : 1;
    int most = kind.equals("square") ? 3 : least;
    if (sides.length < least || sides.length > most) {
      size.reject("a " + kind + " lattice needs size = " + form(kind));
      return Lattice.WELL_MIXED;
    }
    if (kind.equals("complete")) {
      return new CompleteGraph(sides[0]);
    }
    return new Lattice(
        Lattice.Shape.valueOf(kind.toUpperCase(Locale.ROOT)),
        sides.length == 1 ? 1 : sides[0],
        sides.length == 1 ? sides[0] : sides[1],
        sides.length == 3 ? sides[2] : 1,
        periodic);
  }

  private static String form(String kind) {
    return switch (kind) {
      case "complete" -> "[patches]";
      case "hexagonal" -> "[rows, columns]";
      default -> "[patches], [rows, columns] or [rows, columns, layers]";
    };
  }

  private int[] sides(ConfigNode size) {
    long[] sides =
        size.items(3).stream()
            .mapToLong(n -> context.numbers().fixed(n).whole(1, Long.MAX_VALUE, 1))
            .toArray();
    double patches = 1;
    for (long side : sides) {
      patches *= (double) side;
    }
    if (patches > InputLimits.PATCHES) {
      int bytes = BYTES_PER_PATCH + BYTES_PER_COUNT * context.scope().species().size();
      throw size.fatal(
          NumberText.exact(patches)
              + " patches would need about "
              + NumberText.rounded(patches * bytes / (1 << 30), 3)
              + " GiB of memory; the limit is "
              + InputLimits.PATCHES
              + " patches");
    }
    return Arrays.stream(sides).mapToInt(side -> (int) side).toArray();
  }
}
