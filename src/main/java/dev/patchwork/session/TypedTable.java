package dev.patchwork.session;

import dev.patchwork.results.DurableFiles;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.TableReader;
import dev.patchwork.results.outline.Outline;
import dev.patchwork.theory.TheoryOutput;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Hands a table to a package as a file of little-endian doubles, row by row. R's own reader of
 * decimals can be off in the last bit, and both languages would guess at the types. A text is the
 * place of one of its column's levels, and a blank is NaN.
 */
public final class TypedTable {
  private enum Type {
    INDEX,
    COUNT,
    NUMBER,
    TEXT
  }

  /**
   * For each kind of table: the first column after a sweep's, and from there a letter for each
   * type.
   */
  private static final Map<String, List<String>> LAYOUTS =
      Map.ofEntries(
          layout("totals", "replicate", "IN"),
          layout("summary", "time", "NC"),
          layout("patches", "replicate", "INIII"),
          layout("environment", "replicate", "IN"),
          layout("patch-names", "patch", "IT"),
          layout("outcomes", "outcome", "TCC"),
          layout("invasion", "count", "CC"),
          layout("replicates", "replicate", "ITN"),
          layout("times", "outcome", "TCNNNNC"),
          layout("repeats", "replicate", "IT"),
          layout("traits", "replicate", "IN"),
          layout("events", "time", "NITTI"),
          layout("event-counts", "kind", "TTIC"));

  private final List<String> header;
  private final Type[] types;
  private final List<Map<String, Integer>> levels;
  private long rows;

  private TypedTable(List<String> header, IntFunction<Type> type) {
    this.header = header;
    types = IntStream.range(0, header.size()).mapToObj(type).toArray(Type[]::new);
    levels = header.stream().<Map<String, Integer>>map(name -> new LinkedHashMap<>()).toList();
  }

  private static Map.Entry<String, List<String>> layout(String kind, String first, String letters) {
    return Map.entry(kind, List.of(first, letters));
  }

  /** The names of a folder's tables of results, less .csv. */
  public static List<String> resultsIn(RunFolder folder) {
    return LAYOUTS.keySet().stream()
        .filter(name -> !name.startsWith("event") && folder.has(name + ".csv"))
        .sorted()
        .toList();
  }

  /** The columns whose values are whole in every run of the scenario, beyond the tables' own. */
  public static List<String> counts(Outline outline) {
    return Stream.concat(
            outline.sampler().wholeCounts() ? outline.columns().species().stream() : Stream.empty(),
            outline.columns().environment().stream())
        .toList();
  }

  /** Converts a CSV file of a kind such as "totals", and returns its description. */
  public static Map<String, Object> ofFile(Path csv, String kind, Set<String> counts, Path to) {
    List<String> layout = Objects.requireNonNull(LAYOUTS.get(kind));
    try (TableReader in = new TableReader(csv)) {
      List<String> header = in.header();
      int first = in.column(layout.get(0));
      String letters = layout.get(1);
      TypedTable table =
          new TypedTable(
              header,
              c ->
                  c < first
                      ? (List.of("mutant", "resident").contains(header.get(c))
                          ? Type.TEXT
                          : Type.NUMBER)
                      : c - first < letters.length()
                          ? Type.values()["ICNT".indexOf(letters.charAt(c - first))]
                          : kind.equals("summary")
                              ? (header.get(c).equals("running") ? Type.COUNT : Type.NUMBER)
                              : counts.contains(header.get(c)) && letters.matches("I.*|NITTI")
                                  ? Type.COUNT
                                  : Type.NUMBER);
      return table.write(to, in::next, in::text, in::number);
    }
  }

  /** Likewise theory's findings, whose first columns are so many swept parameters. */
  public static Map<String, Object> ofTheory(TheoryOutput findings, int swept, Path to) {
    List<String> header = findings.header();
    List<List<String>> cells = findings.rows();
    IntPredicate isText =
        c ->
            c >= swept
                && header
                    .get(c)
                    .matches(
                        "mutant|resident|.*fitter.*|setting|note|state|type|quantity|parameter");
    int[] row = {-1};
    IntFunction<String> text = c -> cells.get(row[0]).get(c);
    return new TypedTable(header, c -> isText.test(c) ? Type.TEXT : Type.NUMBER)
        .write(
            to,
            () -> ++row[0] < cells.size(),
            text,
            c -> text.apply(c).isEmpty() ? Double.NaN : Double.parseDouble(text.apply(c)));
  }

  private Map<String, Object> write(
      Path to, BooleanSupplier next, IntFunction<String> text, IntToDoubleFunction number) {
    ByteBuffer row =
        ByteBuffer.allocate(Double.BYTES * types.length).order(ByteOrder.LITTLE_ENDIAN);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(to), 1 << 16)) {
      for (; next.getAsBoolean(); rows++) {
        for (int c = 0; c < types.length; c++) {
          row.putDouble(
              Double.BYTES * c,
              types[c] == Type.TEXT
                  ? level(c, text.apply(c))
                  : checked(c, number.applyAsDouble(c)));
        }
        out.write(row.array());
      }
    } catch (IOException e) {
      throw DurableFiles.failure("write", to, e);
    }
    return Map.of(
        "rows",
        rows,
        "columns",
        IntStream.range(0, types.length)
            .mapToObj(
                c ->
                    Map.of(
                        "name",
                        header.get(c),
                        "type",
                        types[c].name().toLowerCase(Locale.ROOT),
                        "levels",
                        List.copyOf(levels.get(c).keySet())))
            .toList());
  }

  private double level(int column, String text) {
    Map<String, Integer> known = levels.get(column);
    return text.isEmpty()
        ? Double.NaN
        : known.computeIfAbsent(text, unused -> known.size()).doubleValue();
  }

  /** No value is cut to fit its type, as one in an edited table could be. */
  private double checked(int column, double value) {
    if (!Double.isNaN(value)
        && value != (types[column] == Type.INDEX ? (double) (int) value : (double) (long) value)) {
      types[column] = Type.NUMBER;
    }
    return value;
  }
}
