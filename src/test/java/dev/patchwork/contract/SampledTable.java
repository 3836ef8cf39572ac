package dev.patchwork.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.patchwork.Cli;
import dev.patchwork.contract.reference.Forecast;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One sweep point's rows of totals.csv or patches.csv, by replicate and patch. */
final class SampledTable {
  private final List<String> header;
  private final Map<Long, List<double[]>> series = new HashMap<>();

  /** These tables are long and hold only numbers, so they are read without {@code Results}. */
  SampledTable(Path file, Map<String, Double> point) {
    List<String> lines = Cli.read(file).lines().toList();
    header = List.of(lines.get(0).split(",", -1));
    int replicate = column("replicate");
    int patch = header.indexOf("patch");
    double[] swept = point.values().stream().mapToDouble(value -> value).toArray();
    assertThat(header.subList(0, replicate)).containsExactlyElementsOf(point.keySet());
    for (String line : lines.subList(1, lines.size())) {
      double[] row = numbers(line.split(",", -1));
      if (Arrays.equals(row, 0, replicate, swept, 0, replicate)) {
        series
            .computeIfAbsent(
                key((int) row[replicate], patch < 0 ? Forecast.TOTAL : (int) row[patch]),
                key -> new ArrayList<>())
            .add(row);
      }
    }
  }

  private static double[] numbers(String[] cells) {
    double[] row = new double[cells.length];
    for (int i = 0; i < row.length; i++) {
      row[i] =
          cells[i].length() < 10 && cells[i].indexOf('.') < 0 && cells[i].indexOf('-') < 0
              ? Integer.parseInt(cells[i])
              : Double.parseDouble(cells[i]);
    }
    return row;
  }

  private static long key(int replicate, int patch) {
    return 1009L * replicate + patch;
  }

  int size() {
    return series.size();
  }

  int column(String heading) {
    return header.indexOf(heading);
  }

  List<double[]> rows(int replicate, int patch) {
    return series.getOrDefault(key(replicate, patch), List.of());
  }

  double[] times(int replicate, int patch) {
    List<double[]> rows = rows(replicate, patch);
    int time = column("time");
    double[] times = new double[rows.size()];
    Arrays.setAll(times, i -> rows.get(i)[time]);
    return times;
  }
}
