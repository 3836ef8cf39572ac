package dev.patchwork.run.migration;

import dev.patchwork.files.InputFile;
import dev.patchwork.files.InputFolder;
import dev.patchwork.files.InputLimits;
import dev.patchwork.files.table.Cells;
import dev.patchwork.model.InputException;
import dev.patchwork.results.RunFolder;
import dev.patchwork.results.RunInfo;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The input files of formats 1 and 2, rewritten in memory to give today what they gave then. */
final class OlderInputs {
  private static final Pattern NO_DATA =
      Pattern.compile("(?im)^\\h*nodata_value[\\h;]+([^\\s;]+?)[;,]*\\h*$");

  /** The codes for a missing value that those formats took for values. */
  private static final Pattern NEWER_CODE =
      Pattern.compile(
          "-(3276[78]|999999|9999[.,]99|214748\\d{4}|9{2,4}[.,]\\d{5,})(?!\\d)|(-\\d[.,\\d]*[eE]\\+?(3\\d|[4-9]\\d|\\d{3}))|(9[.,]9692|3[.,]4028)\\d*[eE]\\+?3");

  private static final Pattern KEY = Pattern.compile("<key\\b[^>]*>");

  final Map<String, byte[]> files = new TreeMap<>();

  /** How those formats read a file otherwise, as the end of a sentence about a release. */
  private Optional<String> difference = Optional.empty();

  OlderInputs(RunFolder folder, RunInfo info) {
    info.inputs().keySet().stream()
        .filter(name -> !name.equals(RunFolder.SCENARIO) && folder.has(name))
        .forEach(
            name -> take(name, InputFolder.OnDisk.read(folder.file(name), InputLimits.CSV_BYTES)));
  }

  Optional<String> difference() {
    return difference;
  }

  private void take(String name, InputFile file) {
    String then = InputFile.tidied(decoded(file.bytes()));
    String meant = name.equals("raster.asc") ? withOldGaps(then) : then;
    boolean same = meant.equals(today(file));
    files.put(name, same ? file.bytes() : ("\uFEFF" + meant).getBytes(StandardCharsets.UTF_8));
    if (!same
        || (name.startsWith("series-") && NEWER_CODE.matcher(then).find())
        || (name.equals("edges.csv") && isMisreadGraph(then))) {
      difference = Optional.of("read " + name + " otherwise");
    }
  }

  private static String today(InputFile file) {
    try {
      return file.text();
    } catch (InputException e) {
      return "";
    }
  }

  /** By a mark; as UTF-16 where zero bytes show it; as UTF-8 if valid; else as Windows-1252. */
  private static String decoded(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 400), StandardCharsets.ISO_8859_1);
    String charset =
        head.matches("(?s)(ÿþ\0\0|\0\0þÿ).*")
            ? "UTF-32"
            : head.matches("(?s)(ÿþ|þÿ).*")
                ? "UTF-16"
                : !head.contains("\0")
                    ? "UTF-8"
                    : head.indexOf('\0') % 2 == 0 ? "UTF-16BE" : "UTF-16LE";
    String text = new String(bytes, Charset.forName(charset));
    return charset.equals("UTF-8") && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)
        ? new String(bytes, Charset.forName("windows-1252"))
        : text;
  }

  /** A cell that equalled NODATA_value only as a float was a patch. */
  private static String withOldGaps(String text) {
    Matcher line = NO_DATA.matcher(text);
    boolean declared = line.find();
    double none = declared ? Cells.number(line.group(1)) : -9999;
    DoublePredicate gap =
        value -> value == none || (Math.abs(none) > 1e30 && Math.abs(value / none - 1) < 1e-5);
    Pattern word = Pattern.compile("[^\\s;]+");
    if (word.matcher(text)
        .results()
        .mapToDouble(cell -> Cells.number(cell.group()))
        .noneMatch(value -> (float) value == (float) none && !gap.test(value))) {
      return text;
    }
    return (declared ? "" : "NODATA_value NA\n")
        + text.lines()
            .map(
                row ->
                    row.matches("(?i)\\h*(n[cr]|[xycd]).*")
                        ? row
                        : word.matcher(row)
                            .replaceAll(cell -> gap.test(Cells.number(cell.group())) ? "NA" : "$0"))
            .collect(Collectors.joining("\n"));
  }

  /**
   * Matrix Market passed for a plain list, and a graph's data for that of the element before it.
   */
  private static boolean isMisreadGraph(String text) {
    List<String> keys = KEY.matcher(text).results().map(MatchResult::group).toList();
    return text.regionMatches(true, 0, "%%MatrixMarket", 0, 14)
        || (keys.stream().anyMatch(key -> key.matches("(?s).*for=.(graph|graphml|all)[\"'].*"))
            && Pattern.compile("(</node>|</edge>|<(node|edge)\\b[^>]*/>|</graph>)\\s*<data\\b")
                .matcher(text)
                .find());
  }
}
