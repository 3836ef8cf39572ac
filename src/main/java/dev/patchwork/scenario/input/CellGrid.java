package dev.patchwork.scenario.input;

import dev.patchwork.model.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A file's cells as they stand, for a table whose header is optional, such as a matrix. */
public final class CellGrid {
  /** A comma comes after the others, beside which it may be a decimal mark. */
  private static final String SEPARATORS = "\t;|,";

  private final String label;
  private final InputProblems problems;
  private final CsvNumbers numbers;
  private final List<Line> lines = new ArrayList<>();

  /** A line that is neither blank nor a comment, without its empty cells at the end. */
  public record Line(int number, List<String> cells) {
    public boolean isTitle() {
      return cells.size() == 1 && !isNumber(cells.get(0));
    }
  }

  private CellGrid(String label, InputProblems problems, char separator) {
    this.label = label;
    this.problems = problems;
    numbers = new CsvNumbers(separator);
  }

  /** The last line, which is no title, shows the separator. Without one, spaces separate. */
  public static CellGrid read(InputFile file, InputProblems problems) {
    List<String> texts = file.text().lines().toList();
    String last = texts.stream().filter(CellGrid::counts).reduce("", (a, b) -> b);
    String unquoted = last.replaceAll("\"[^\"]*\"", "x").strip();
    char separator = separator(last);
    CellGrid grid = new CellGrid(file.label(), problems, separator);
    for (int i = 0; i < texts.size(); i++) {
      String text = separator == ' ' ? texts.get(i).strip().replaceAll("\\h+", " ") : texts.get(i);
      List<String> cells = new ArrayList<>(CsvTable.split(text, separator));
      if (counts(text) && cells.isEmpty()) {
        throw grid.fatal(
            new Line(i + 1, cells), "a quoted cell is not closed, or text follows its quote");
      }
      while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
        cells.remove(cells.size() - 1);
      }
      boolean words =
          separator == ' '
              && cells.size() > 1
              && grid.lines.isEmpty()
              && cells.size() + 1 < unquoted.split("\\h+", -1).length;
      if (counts(text) && !cells.isEmpty()) {
        grid.lines.add(new Line(i + 1, words ? List.of(text) : List.copyOf(cells)));
      }
    }
    return grid;
  }

  private static boolean counts(String line) {
    return !line.strip().startsWith("#") && !line.matches("[\\h,;|\\x1a]*");
  }

  public static boolean isNumber(String cell) {
    return !Double.isNaN(Decimals.parse(cell.replace(',', '.').replace('−', '-')));
  }

  public String label() {
    return label;
  }

  public List<Line> lines() {
    return lines;
  }

  /** A cell's number, or a stand-in once its problem is noted. */
  public double number(Line line, int column) {
    String cell = line.cells().get(column);
    Consumer<String> reject =
        problem ->
            problems.add(label + ":" + line.number() + ": cell " + (column + 1) + ": " + problem);
    if (cell.isEmpty() || CsvTable.meansMissing(cell)) {
      reject.accept("has no value; write 0 where you mean none");
      return 0;
    }
    double value = numbers.parse(cell, reject);
    return Double.isNaN(value) ? 0 : value;
  }

  /** Refuses the file if any number was wrong or stays ambiguous. */
  public void finish() {
    numbers.finish();
    problems.throwIfAny();
  }

  public InputException fatal(Line line, String problem) {
    return problems.fatal(label + ":" + line.number() + ": " + problem);
  }

  static char separator(String line) {
    String unquoted = line.replaceAll("\"[^\"]*\"", "x").strip();
    return (char) SEPARATORS.chars().filter(c -> unquoted.indexOf(c) >= 0).findFirst().orElse(' ');
  }
}
